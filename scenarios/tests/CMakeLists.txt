find_package(Threads REQUIRED)
target_link_libraries(scenarios_tests PRIVATE Threads::Threads)

add_executable(print_scenario ${PROJECT_SOURCE_DIR}/tools/testing/print_scenario.cpp)
target_link_libraries(print_scenario PRIVATE switchq::scenarios)
switchq_compile_options(print_scenario)

foreach(topic limits schema)
  switchq_python_tests(scenarios_${topic} test_${topic}.py)
  set_property(TEST scenarios_${topic} APPEND PROPERTY
    ENVIRONMENT PRINT_SCENARIO=$<TARGET_FILE:print_scenario>)
endforeach()
