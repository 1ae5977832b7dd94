switchq_library(sim
  src/engine/in_service.cpp
  src/engine/model.cpp
  src/estimate/batches.cpp
  src/estimate/drawn_magnitudes.cpp
  src/estimate/estimators.cpp
  src/estimate/interval.cpp
  src/estimate/leap_check.cpp
  src/estimate/magnitudes.cpp
  src/estimate/moments.cpp
  src/estimate/quantiles.cpp
  src/estimate/regime_check.cpp
  src/estimate/tail_check.cpp
  src/experiment/period_rows.cpp
  src/experiment/roulette.cpp
  src/experiment/stationary.cpp
  src/experiment/stationary_rows.cpp
  src/experiment/transient.cpp
  src/measure/duration_series.cpp
  src/measure/joint_recorder.cpp
  src/measure/period_recorder.cpp
  src/measure/period_slots.cpp
  src/measure/stationary_recorder.cpp
  src/measure/stationary_slots.cpp
  src/random/sampler.cpp
  src/random/stream.cpp
  src/rare/gauges.cpp
  src/rare/phase_survival.cpp
  src/rare/rare_events.cpp
  src/rare/rarity.cpp
  src/rare/splitting.cpp
  src/rare/splitting_experiment.cpp
  src/rare/survey.cpp
  src/rare/tail.cpp
  src/run/block_runner.cpp
  src/run/budget.cpp
  src/run/campaign.cpp
  src/run/pilot.cpp
  src/run/plan.cpp
  src/simd/kernels.cpp
  src/simd/kernels_baseline.cpp
  src/simulate.cpp
  src/system_traits.cpp
  src/trace.cpp)
switchq_use_internal_headers(switchq_sim)
target_include_directories(switchq_sim SYSTEM PRIVATE ${RANDOM123_INCLUDE_DIR})
target_link_libraries(switchq_sim
  PUBLIC switchq::scenarios
  PRIVATE TBB::tbb $<BUILD_INTERFACE:Boost::headers> $<BUILD_INTERFACE:Eigen3::Eigen>)

# In the event loop, pairing unrelated numbers into vectors only delays the next event.
set_source_files_properties(src/experiment/stationary.cpp PROPERTIES COMPILE_OPTIONS -fno-tree-vectorize)

# Only these two files use wider instructions, and only after a check of the processor.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  target_sources(switchq_sim PRIVATE src/simd/kernels_avx2.cpp src/simd/kernels_avx512.cpp)
  set_source_files_properties(src/simd/kernels_avx2.cpp PROPERTIES COMPILE_OPTIONS -mavx2)
  set_source_files_properties(src/simd/kernels_avx512.cpp PROPERTIES COMPILE_OPTIONS -mavx512f)
  set_source_files_properties(src/simd/kernels.cpp PROPERTIES COMPILE_DEFINITIONS SWITCHQ_X86_KERNELS)
endif()

switchq_tests(sim sim
  tests/closed_form_test.cpp
  tests/overload_test.cpp
  tests/property_test.cpp
  tests/rare_estimate_test.cpp
  tests/rare_run_test.cpp
  tests/rare_tail_test.cpp
  tests/run_test.cpp
  tests/trace_test.cpp
  tests/trust_test.cpp
  tests/variates_test.cpp)
