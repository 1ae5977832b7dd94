switchq_python_tests("tools: dev and lint" test_tools.py)
