file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(switchq_calibrate ${sources})
set_target_properties(switchq_calibrate PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_compile_definitions(switchq_calibrate PRIVATE SWITCHQ_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
# The work is done in the libraries.
target_compile_options(switchq_calibrate PRIVATE -O0)
target_link_libraries(switchq_calibrate PRIVATE switchq::validation fmt::fmt)
switchq_use_internal_headers(switchq_calibrate)
switchq_compile_options(switchq_calibrate)

foreach(study coverage small-budgets false-alarms lopsided power random rare unflagged widths warnings approximations)
  add_test(NAME "calibrate: ${study}" COMMAND switchq_calibrate --quick ${study})
endforeach()
