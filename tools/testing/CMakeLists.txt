include(Catch)

add_library(switchq_testing STATIC main.cpp)
target_include_directories(switchq_testing PUBLIC .)
target_compile_definitions(switchq_testing PUBLIC SWITCHQ_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_compile_options(switchq_testing PRIVATE -O0)
target_link_libraries(switchq_testing PUBLIC Catch2::Catch2)
switchq_compile_options(switchq_testing)
