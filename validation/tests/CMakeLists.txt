switchq_tests(validation validation compare_test.cpp output_test.cpp)
add_subdirectory(study)
