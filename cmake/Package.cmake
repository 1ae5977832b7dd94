# What `cmake --install` and the .deb hold.
include(CMakePackageConfigHelpers)

set(libraries switchq_scenarios switchq_sim switchq_analytic switchq_validation)
set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/switchq)

# CMake would have users of a static library find even the header-only libraries inside it.
foreach(library IN LISTS libraries)
  get_target_property(needs ${library} INTERFACE_LINK_LIBRARIES)
  list(FILTER needs EXCLUDE REGEX "Boost::|Eigen3::|nlohmann_json::")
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

install(TARGETS switchq_command)
install(DIRECTORY scenarios/examples scenarios/papers DESTINATION ${CMAKE_INSTALL_DATADIR}/switchq)
install(FILES scenarios/scenario.schema.json DESTINATION ${CMAKE_INSTALL_DATADIR}/switchq)
install(DIRECTORY docs TYPE DOC PATTERN tests EXCLUDE)
install(FILES README.md TYPE DOC)

add_custom_target(switchq_installed DEPENDS ${libraries} switchq_command)
if(TARGET switchq_mpi)
  install(TARGETS switchq_mpi LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR}/switchq)
  add_dependencies(switchq_installed switchq_mpi)
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS openmpi-bin)
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "switchq maintainers")
set(CPACK_PACKAGE_DESCRIPTION
    "The switchq command, example scenarios, and the C++ library with its CMake package.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
# The command's shared libraries are found by dpkg-shlibdeps. These are for linking the library.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libfmt-dev, libtbb-dev, libyaml-cpp-dev")
include(CPack)
