cmake_minimum_required(VERSION 3.22)
project(two_classes CXX)

if(SWITCHQ_URL)
  include(FetchContent)
  FetchContent_Declare(switchq GIT_REPOSITORY ${SWITCHQ_URL} GIT_TAG main)
  FetchContent_MakeAvailable(switchq)
else()
  find_package(switchq 0.1 REQUIRED)
endif()

add_executable(two_classes main.cpp)
target_link_libraries(two_classes PRIVATE switchq::switchq)
