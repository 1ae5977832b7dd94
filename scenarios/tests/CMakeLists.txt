find_package(Threads REQUIRED)
switchq_tests(scenarios scenarios csv_test.cpp file_test.cpp override_test.cpp resolve_test.cpp)
target_link_libraries(scenarios_tests PRIVATE Threads::Threads)

add_executable(print_scenario print_scenario.cpp)
target_link_libraries(print_scenario PRIVATE switchq::scenarios)
switchq_compile_options(print_scenario)

foreach(topic limits schema)
  switchq_python_tests(scenarios_${topic} test_${topic}.py)
  set_property(TEST scenarios_${topic} APPEND PROPERTY
    ENVIRONMENT PRINT_SCENARIO=$<TARGET_FILE:print_scenario>)
endforeach()
