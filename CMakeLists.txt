cmake_minimum_required(VERSION 3.22)
project(switchq VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Simulates and solves priority queues with switchover times and finite volume")

include(CMakeDependentOption)
option(SWITCHQ_COMMAND "Build the command as well as the library" ${PROJECT_IS_TOP_LEVEL})
cmake_dependent_option(SWITCHQ_MPI "Let the command use MPI, if it is found" ON SWITCHQ_COMMAND OFF)
cmake_dependent_option(SWITCHQ_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL} SWITCHQ_COMMAND OFF)
option(SWITCHQ_WERROR "Treat compiler warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

include(GNUInstallDirs)
include(cmake/Dependencies.cmake)
include(cmake/Targets.cmake)

if(SWITCHQ_TESTS)
  enable_testing()
  add_subdirectory(testing)
endif()

add_subdirectory(scenarios)
add_subdirectory(sim)
add_subdirectory(analytic)
add_subdirectory(validation)

add_library(switchq_everything INTERFACE)
add_library(switchq::switchq ALIAS switchq_everything)
set_target_properties(switchq_everything PROPERTIES EXPORT_NAME switchq)
target_link_libraries(switchq_everything INTERFACE
  switchq::validation switchq::analytic switchq::sim switchq::scenarios)

if(SWITCHQ_COMMAND)
  add_subdirectory(cli)
  add_subdirectory(docs/tests)
  if(PROJECT_IS_TOP_LEVEL)
    include(cmake/Package.cmake)
  endif()
endif()
if(SWITCHQ_TESTS OR SWITCHQ_FUZZ)
  add_subdirectory(fuzz)
endif()
