# What `cmake --install` and the three .debs hold.
include(CMakePackageConfigHelpers)

set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME library)
set(libraries switchq_scenarios switchq_sim switchq_analytic switchq_validation)
set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/switchq)

# CMake would have users of a static library find even the header-only libraries inside it.
foreach(library IN LISTS libraries)
  get_target_property(needs ${library} INTERFACE_LINK_LIBRARIES)
  list(FILTER needs EXCLUDE REGEX "Boost::|Eigen3::|hwy::|nlohmann_json::")
  set_target_properties(${library} PROPERTIES INTERFACE_LINK_LIBRARIES "${needs}")
  get_target_property(folder ${library} SOURCE_DIR)
  install(DIRECTORY ${folder}/include/ TYPE INCLUDE)
endforeach()
install(TARGETS ${libraries} switchq_everything EXPORT switchqTargets
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT switchqTargets NAMESPACE switchq:: DESTINATION ${config_folder})
write_basic_package_version_file(switchqConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/switchqConfig.cmake ${PROJECT_BINARY_DIR}/switchqConfigVersion.cmake
        DESTINATION ${config_folder})

set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME command)
install(TARGETS switchq_command)
install(DIRECTORY scenarios/examples scenarios/papers DESTINATION ${CMAKE_INSTALL_DATADIR}/switchq)
install(FILES scenarios/scenario.schema.json DESTINATION ${CMAKE_INSTALL_DATADIR}/switchq)
install(DIRECTORY docs TYPE DOC PATTERN tests EXCLUDE)
install(FILES README.md TYPE DOC)

add_custom_target(switchq_installed DEPENDS ${libraries} switchq_command)
set(CPACK_COMPONENTS_ALL command library)
if(TARGET switchq_mpi)
  install(TARGETS switchq_mpi LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR}/switchq COMPONENT mpi)
  add_dependencies(switchq_installed switchq_mpi)
  list(APPEND CPACK_COMPONENTS_ALL mpi)
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_PACKAGE_CONTACT "switchq maintainers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)

set(CPACK_DEBIAN_COMMAND_PACKAGE_NAME switchq)
set(CPACK_DEBIAN_COMMAND_DESCRIPTION "The command, its manual and example scenarios.")
set(CPACK_DEBIAN_COMMAND_PACKAGE_SUGGESTS switchq-mpi)

set(CPACK_DEBIAN_LIBRARY_PACKAGE_NAME libswitchq-dev)
set(CPACK_DEBIAN_LIBRARY_DESCRIPTION "The C++ library and its CMake package.")
set(CPACK_DEBIAN_LIBRARY_PACKAGE_DEPENDS "libfmt-dev, libtbb-dev, libyaml-cpp-dev")

set(CPACK_DEBIAN_MPI_PACKAGE_NAME switchq-mpi)
set(CPACK_DEBIAN_MPI_DESCRIPTION "Lets the command share its work among MPI ranks.")
set(CPACK_DEBIAN_MPI_PACKAGE_DEPENDS "switchq (= ${PROJECT_VERSION})")
set(CPACK_DEBIAN_MPI_PACKAGE_SUGGESTS openmpi-bin)

# Before 0.2, the package "switchq" held the files of all three.
foreach(component LIBRARY MPI)
  set(CPACK_DEBIAN_${component}_PACKAGE_BREAKS "switchq (<< 0.2)")
  set(CPACK_DEBIAN_${component}_PACKAGE_REPLACES "switchq (<< 0.2)")
endforeach()
include(CPack)
