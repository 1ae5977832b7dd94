foreach(topic commands process report traffic validate)
  switchq_python_tests("cli: ${topic}" test_${topic}.py)
endforeach()
add_subdirectory(study)
