switchq_library(scenarios)
target_link_libraries(switchq_scenarios PRIVATE $<BUILD_INTERFACE:Boost::headers> ${SWITCHQ_YAML_CPP})
target_compile_definitions(switchq_scenarios PRIVATE SWITCHQ_VERSION="${PROJECT_VERSION}")

if(SWITCHQ_TESTS)
  add_subdirectory(tests)
endif()
