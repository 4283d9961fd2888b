# Makes the current folder's sources the library keyrail::NAME. The other arguments are what it links to.
function(keyrail_library name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  add_library(keyrail_${name} STATIC ${sources})
  add_library(keyrail::${name} ALIAS keyrail_${name})
  set_target_properties(keyrail_${name} PROPERTIES EXPORT_NAME ${name} POSITION_INDEPENDENT_CODE ON)
  target_compile_features(keyrail_${name} PUBLIC cxx_std_20)
  target_compile_options(keyrail_${name} PRIVATE -fno-semantic-interposition)
  target_include_directories(keyrail_${name} PUBLIC
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/server>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/keyrail>)
  target_link_libraries(keyrail_${name} ${ARGN})
endfunction()

add_subdirectory(curve)
add_subdirectory(camera)

if(KEYRAIL_BUILD_SERVER)
  find_package(Threads REQUIRED)
  find_package(spdlog REQUIRED)
  add_subdirectory(surface)
  add_subdirectory(http)
  add_subdirectory(document)
  add_subdirectory(format)
  add_subdirectory(store)
  add_subdirectory(api)
  add_subdirectory(cli)
endif()
