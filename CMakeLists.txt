cmake_minimum_required(VERSION 3.22)
project(switchq VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Simulates and solves priority queues with switchover times and finite volume")

option(SWITCHQ_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(SWITCHQ_MPI "Build support for clusters if MPI is found" ${PROJECT_IS_TOP_LEVEL})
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
add_subdirectory(cli)
if(SWITCHQ_TESTS OR SWITCHQ_FUZZ)
  add_subdirectory(fuzz)
endif()
