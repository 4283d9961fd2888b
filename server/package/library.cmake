# Makes the C++ library usable by another project: through find_package(keyrail), or as a subproject.

include("${CMAKE_CURRENT_LIST_DIR}/forwarding-headers.cmake")

# A project that takes the library by FetchContent or add_subdirectory installs none of it. Only such a project
# sees the old paths in the build tree, so that Keyrail's own code cannot use them.
if(NOT PROJECT_IS_TOP_LEVEL)
  target_include_directories(keyrail_curve INTERFACE "$<BUILD_INTERFACE:${KEYRAIL_FORWARDING_HEADERS}>")
  return()
endif()

include(CMakePackageConfigHelpers)
set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/keyrail")
set(header_folder "${CMAKE_INSTALL_INCLUDEDIR}/keyrail")

# Installs keyrail::NAME, with the headers that match the other arguments and those that they include.
function(keyrail_component name)
  # In a build without the server, a component is missing if its dependencies are.
  if(NOT TARGET keyrail_${name})
    return()
  endif()
  install(TARGETS keyrail_${name} EXPORT keyrail-targets COMPONENT library)
  install(CODE "
    include(\"${CMAKE_CURRENT_FUNCTION_LIST_DIR}/library-headers.cmake\")
    keyrail_install_headers(\"${PROJECT_SOURCE_DIR}/server\" \"${header_folder}\" ${ARGN})"
    COMPONENT library)
endfunction()

keyrail_component(curve curve/*/*.hpp)
keyrail_component(camera camera/*.hpp camera/*/*.hpp)
keyrail_component(document document/load.hpp)
keyrail_component(edit edit/edit.hpp)

install(DIRECTORY "${KEYRAIL_FORWARDING_HEADERS}/" DESTINATION "${header_folder}" COMPONENT library)

install(EXPORT keyrail-targets NAMESPACE keyrail:: DESTINATION "${package_folder}" COMPONENT library)
# Every version keeps the interfaces of the earlier ones, so it satisfies a request for any of them.
write_basic_package_version_file(keyrail-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES server/package/keyrail-config.cmake "${PROJECT_BINARY_DIR}/keyrail-config-version.cmake"
  DESTINATION "${package_folder}" COMPONENT library)
