# Installs keyrail::curve and keyrail::camera for find_package(keyrail).
include(CMakePackageConfigHelpers)

set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/keyrail")
install(TARGETS keyrail_curve keyrail_camera EXPORT keyrail-targets COMPONENT library)
install(DIRECTORY server/curve server/camera DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/keyrail"
  COMPONENT library FILES_MATCHING PATTERN "*.hpp")
install(EXPORT keyrail-targets NAMESPACE keyrail:: DESTINATION "${package_folder}" COMPONENT library)
write_basic_package_version_file(keyrail-config-version.cmake COMPATIBILITY SameMinorVersion)
install(FILES server/package/keyrail-config.cmake "${PROJECT_BINARY_DIR}/keyrail-config-version.cmake"
  DESTINATION "${package_folder}" COMPONENT library)
