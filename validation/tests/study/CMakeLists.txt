switchq_tests(study validation record_tests.cpp resume_tests.cpp threshold_tests.cpp)
