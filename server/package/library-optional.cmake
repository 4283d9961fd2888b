# For a build without the server, which must need only GLM and Highway. It adds the components that need more, if
# that is there. A project that takes Keyrail as a subproject compiles them only if it links to them.

find_package(nlohmann_json 3.11 QUIET)
find_package(dragonbox QUIET)
if(NOT nlohmann_json_FOUND OR NOT dragonbox_FOUND)
  message(STATUS "keyrail::document and keyrail::edit are left out, because they need nlohmann_json 3.11 and dragonbox.")
  return()
endif()

if(NOT PROJECT_IS_TOP_LEVEL)
  set(only_if_linked EXCLUDE_FROM_ALL)
endif()
add_subdirectory(document ${only_if_linked})
add_subdirectory(edit ${only_if_linked})
