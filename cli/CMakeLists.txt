file(GLOB sources CONFIGURE_DEPENDS src/*.cpp)
add_executable(switchq_command ${sources})
set_target_properties(switchq_command PROPERTIES
  OUTPUT_NAME switchq RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(switchq_command PRIVATE switchq::validation CLI11::CLI11 fmt::fmt)
switchq_use_internal_headers(switchq_command)
switchq_compile_options(switchq_command)
# Nothing here is hot, and optimising the argument parser would triple the time it takes to build.
target_compile_options(switchq_command PRIVATE -O0)

add_subdirectory(src/mpi)
add_subdirectory(tests)
