# Two Debian packages: keyrail, the server with its service, and libkeyrail-dev. See ./dev package.

# These have fixed places, so a plain "cmake --install" leaves them out.
install(FILES server/package/keyrail.service DESTINATION /lib/systemd/system COMPONENT service EXCLUDE_FROM_ALL)
install(FILES server/package/keyrail.default DESTINATION /etc/default RENAME keyrail
  PERMISSIONS OWNER_READ OWNER_WRITE COMPONENT service EXCLUDE_FROM_ALL)
install(DIRECTORY docs/ DESTINATION "${CMAKE_INSTALL_DOCDIR}" COMPONENT service EXCLUDE_FROM_ALL)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The Keyrail project")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
set(CPACK_COMPONENTS_ALL server service library)
set(CPACK_COMPONENT_SERVER_GROUP program)
set(CPACK_COMPONENT_SERVICE_GROUP program)

set(CPACK_DEBIAN_PROGRAM_PACKAGE_NAME keyrail)
set(CPACK_DEBIAN_PROGRAM_PACKAGE_SECTION graphics)
set(CPACK_DEBIAN_PROGRAM_DESCRIPTION "Stores keyframes, and serves sampled paths over HTTP.")
set(CPACK_DEBIAN_PROGRAM_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PROGRAM_PACKAGE_DEPENDS "passwd, init-system-helpers")
foreach(name conffiles postinst prerm postrm)
  list(APPEND CPACK_DEBIAN_PROGRAM_PACKAGE_CONTROL_EXTRA "${CMAKE_CURRENT_LIST_DIR}/${name}")
endforeach()

set(CPACK_DEBIAN_LIBRARY_PACKAGE_NAME libkeyrail-dev)
set(CPACK_DEBIAN_LIBRARY_PACKAGE_SECTION libdevel)
set(CPACK_DEBIAN_LIBRARY_DESCRIPTION "The server's curve and camera code as a C++ library.")
set(CPACK_DEBIAN_LIBRARY_PACKAGE_DEPENDS "libglm-dev, libhwy-dev")

include(CPack)
