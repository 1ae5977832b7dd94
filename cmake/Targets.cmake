# Language level and warnings for every target of this project.
function(switchq_compile_options target)
  set_property(GLOBAL APPEND PROPERTY SWITCHQ_TARGETS ${target})
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion
    -Wno-missing-field-initializers -Werror=switch $<$<BOOL:${SWITCHQ_WERROR}>:-Werror>)
  # Our arithmetic relies on IEEE 754 as written, whatever flags a parent project uses. Fused
  # multiply-adds would make results depend on the processor.
  target_compile_options(${target} PRIVATE
    -fno-fast-math $<$<CXX_COMPILER_ID:GNU>:-fno-cx-limited-range> -ffp-contract=off)
  # Eigen's inline allocator depends on -m flags. In a namespace of its own, our copy cannot be
  # swapped by the linker for one that a user's program compiled differently.
  target_compile_definitions(${target} PRIVATE Eigen=switchq_eigen)
endfunction()

# Lets a target include the headers of scenarios/internal/.
function(switchq_use_internal_headers target)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/scenarios)
endfunction()

# The Catch2 program <name>_tests, from all of tests/. It also sees the library's private headers.
function(switchq_tests name)
  set(target ${name}_tests)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS tests/*.cpp)
  add_executable(${target} ${sources})
  set_target_properties(${target} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  target_link_libraries(${target} PRIVATE switchq_${name} switchq_testing fmt::fmt)
  target_include_directories(${target} PRIVATE
    tests $<TARGET_PROPERTY:switchq_${name},INCLUDE_DIRECTORIES>)
  # The work is done in the libraries; optimising the assertions only slows the build.
  target_compile_options(${target} PRIVATE -O0)
  switchq_compile_options(${target})
  catch_discover_tests(${target} TEST_PREFIX "${name}:")
  # Catch2 2 discovers no tests at all, and yet succeeds, if two of them have one name.
  add_test(NAME ${target}_are_listed COMMAND ${target} --list-tests)
  set_tests_properties(${target}_are_listed PROPERTIES PASS_REGULAR_EXPRESSION "[0-9]+ test cases")
endfunction()

# The library switchq::<name> of the current folder, and its tests. Public headers are in include/,
# and every source under src/ is part of it.
function(switchq_library name)
  set(target switchq_${name})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
  add_library(${target} STATIC ${sources})
  add_library(switchq::${name} ALIAS ${target})
  set_target_properties(${target} PROPERTIES EXPORT_NAME ${name} POSITION_INDEPENDENT_CODE ON)
  target_include_directories(${target}
    PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
    PRIVATE ${CMAKE_CURRENT_SOURCE_DIR}/src)
  switchq_use_internal_headers(${target})
  # -O3 is slower to compile and gains little outside the few loops that ask for it.
  target_compile_options(${target} PRIVATE -fno-semantic-interposition $<$<CONFIG:Release>:-O2>)
  target_link_libraries(${target} PRIVATE fmt::fmt)
  switchq_compile_options(${target})
  if(SWITCHQ_TESTS)
    switchq_tests(${name})
  endif()
endfunction()

# Runs a pytest file as the test <name>. It finds the program in the environment variable SWITCHQ.
function(switchq_python_tests name file)
  if(NOT SWITCHQ_TESTS)
    return()
  endif()
  add_test(NAME ${name} COMMAND ${SWITCHQ_PYTHON} -B -m pytest -q -p no:cacheprovider
                                ${CMAKE_CURRENT_SOURCE_DIR}/${file})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT SWITCHQ=$<TARGET_FILE:switchq_command>)
endfunction()

# Makes the sources of some folders of src/ a unit apart from the rest of their library, so that no
# single unit holds up a parallel build.
function(switchq_separate_unit name)
  foreach(folder IN LISTS ARGN)
    file(GLOB_RECURSE sources src/${folder}/*.cpp)
    set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${name})
  endforeach()
endfunction()

# Compiles each target as one unit, but for its separate ones. Most of a small file's time goes into
# the standard headers and their templates, so this makes a clean build several times shorter. Call
# it when all sources are known.
function(switchq_compile_sources_together)
  get_property(targets GLOBAL PROPERTY SWITCHQ_TARGETS)
  foreach(target IN LISTS targets)
    get_target_property(sources ${target} SOURCES)
    get_target_property(home ${target} SOURCE_DIR)
    list(LENGTH sources count)
    if(count LESS 2)
      continue()
    endif()
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
    foreach(source IN LISTS sources)
      cmake_path(ABSOLUTE_PATH source BASE_DIRECTORY ${home})
      get_source_file_property(unit ${source} TARGET_DIRECTORY ${target} UNITY_GROUP)
      if(NOT unit)
        set_source_files_properties(${source} TARGET_DIRECTORY ${target} PROPERTIES UNITY_GROUP main)
      endif()
    endforeach()
  endforeach()
endfunction()
