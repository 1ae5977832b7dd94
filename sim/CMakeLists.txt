switchq_library(sim)
switchq_separate_unit(rare rare)
switchq_separate_unit(runs experiment replay run)
target_include_directories(switchq_sim SYSTEM PRIVATE ${RANDOM123_INCLUDE_DIR})
target_link_libraries(switchq_sim
  PUBLIC switchq::scenarios
  PRIVATE TBB::tbb $<BUILD_INTERFACE:Boost::headers> $<BUILD_INTERFACE:Eigen3::Eigen>)

# The event loop gains from -O3, but pairing unrelated numbers into vectors only delays the next event.
set_source_files_properties(src/experiment/stationary.cpp PROPERTIES COMPILE_OPTIONS
  "$<$<CONFIG:Release>:-O3>;-fno-tree-vectorize")

# Only Highway's headers are used (src/simd/instruction_set.cpp says why), and without its assertions,
# which are in its library.
target_include_directories(switchq_sim SYSTEM PRIVATE
  $<TARGET_PROPERTY:hwy::hwy,INTERFACE_INCLUDE_DIRECTORIES>)

# Highway compiles each of these once for every target, by including it again. Do not add
# -fschedule-insns for speed: with it, GCC 14 miscompiles the portable step.
set_source_files_properties(src/simd/kernels.cpp src/lanes/step.cpp src/lanes/log_kernels.cpp
  PROPERTIES
  SKIP_UNITY_BUILD_INCLUSION ON
  COMPILE_DEFINITIONS HWY_IS_DEBUG_BUILD=0
  COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)
