switchq_library(sim)
target_include_directories(switchq_sim SYSTEM PRIVATE ${RANDOM123_INCLUDE_DIR})
target_link_libraries(switchq_sim
  PUBLIC switchq::scenarios
  PRIVATE TBB::tbb $<BUILD_INTERFACE:Boost::headers> $<BUILD_INTERFACE:Eigen3::Eigen>)

# In the event loop, pairing unrelated numbers into vectors only delays the next event.
set_source_files_properties(src/experiment/stationary.cpp PROPERTIES COMPILE_OPTIONS -fno-tree-vectorize)

# Only these two files use wider instructions, and only after a check of the processor.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  set_source_files_properties(src/simd/kernels_avx2.cpp PROPERTIES COMPILE_OPTIONS -mavx2)
  set_source_files_properties(src/simd/kernels_avx512.cpp PROPERTIES COMPILE_OPTIONS -mavx512f)
  set_source_files_properties(src/simd/kernels.cpp PROPERTIES COMPILE_DEFINITIONS SWITCHQ_X86_KERNELS)
else()
  set_source_files_properties(src/simd/kernels_avx2.cpp src/simd/kernels_avx512.cpp
    PROPERTIES HEADER_FILE_ONLY ON)
endif()
