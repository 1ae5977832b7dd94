# Every build with tests compiles these, so that they keep up with the library. `fuzz/run` sets
# SWITCHQ_FUZZ to link them with libFuzzer.
foreach(reader scenario csv)
  if(SWITCHQ_FUZZ)
    add_executable(fuzz_${reader} fuzz_${reader}.cpp)
    target_link_options(fuzz_${reader} PRIVATE -fsanitize=fuzzer)
  else()
    add_library(fuzz_${reader} OBJECT fuzz_${reader}.cpp)
    target_compile_options(fuzz_${reader} PRIVATE -O0)
  endif()
  target_link_libraries(fuzz_${reader} PRIVATE switchq::scenarios)
  target_include_directories(fuzz_${reader} PRIVATE ${PROJECT_SOURCE_DIR}/scenarios/src)
  switchq_compile_options(fuzz_${reader})
endforeach()
