# The extension module switchq._core. pyproject.toml installs it and the command into the wheel.
find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 2.10 REQUIRED CONFIG)

pybind11_add_module(switchq_python MODULE EXCLUDE_FROM_ALL NO_EXTRAS src/core.cpp)
set_target_properties(switchq_python PROPERTIES OUTPUT_NAME _core)
target_link_libraries(switchq_python PRIVATE switchq::validation)
switchq_compile_options(switchq_python)
# The work is done in the libraries, whose symbols must not meet those of other extensions.
target_compile_options(switchq_python PRIVATE -O0)
target_link_options(switchq_python PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--exclude-libs,ALL>)

install(TARGETS switchq_python LIBRARY DESTINATION switchq COMPONENT python EXCLUDE_FROM_ALL)
install(TARGETS switchq_command RUNTIME DESTINATION switchq/bin COMPONENT python EXCLUDE_FROM_ALL)
