file(RELATIVE_PATH plugin_from_command
  ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}/switchq)
set_source_files_properties(../ranks.cpp TARGET_DIRECTORY switchq_command PROPERTIES COMPILE_DEFINITIONS
  "SWITCHQ_PLUGIN_FOLDER=\"${plugin_from_command}\";SWITCHQ_PLUGIN_NAME=\"switchq_mpi.so\"")
target_link_libraries(switchq_command PRIVATE ${CMAKE_DL_LIBS})

if(NOT MPI_CXX_FOUND)
  return()
endif()

add_library(switchq_mpi MODULE plugin.cpp)
set_target_properties(switchq_mpi PROPERTIES
  PREFIX "" SUFFIX .so LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
# It needs only the declaration of Cluster, and none of the simulator's code.
target_include_directories(switchq_mpi PRIVATE
  ${PROJECT_SOURCE_DIR}/scenarios/include ${PROJECT_SOURCE_DIR}/sim/include)
target_link_libraries(switchq_mpi PRIVATE MPI::MPI_CXX)
switchq_compile_options(switchq_mpi)
