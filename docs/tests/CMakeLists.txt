switchq_python_tests("docs: commands, scenarios and links" test_docs.py)
