keyrail_library(api PUBLIC keyrail::edit keyrail::format keyrail::store keyrail::http PRIVATE spdlog::spdlog)
target_compile_definitions(keyrail_api PRIVATE KEYRAIL_VERSION="${PROJECT_VERSION}")

# Compiles files into the program, as the table that `function` returns (see embedded.hpp).
# They are named by their paths from `folder`.
function(keyrail_embed function folder)
  set(entries "")
  foreach(name IN LISTS ARGN)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${folder}/${name}")
    file(READ "${folder}/${name}" bytes HEX)
    string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${bytes}")
    string(APPEND entries "      {\"${name}\", \"${bytes}\"sv},\n")
  endforeach()
  file(CONFIGURE OUTPUT "${function}.cpp" @ONLY CONTENT [[
#include "api/routes/embedded.hpp"

const std::vector<keyrail::EmbeddedFile>& keyrail::@function@() {
  using namespace std::literals;
  static const std::vector<EmbeddedFile> kFiles{
@entries@  };
  return kFiles;
}
]])
  target_sources(keyrail_api PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/${function}.cpp")
endfunction()

keyrail_embed(protocol_files "${PROJECT_SOURCE_DIR}/proto" openapi.yaml)

# The glob is checked again at each build, so an editor that is built later is picked up.
set(editor "${PROJECT_SOURCE_DIR}/clients/editor/dist")
file(GLOB_RECURSE editor_names CONFIGURE_DEPENDS RELATIVE "${editor}" "${editor}/*")
keyrail_embed(editor_files "${editor}" ${editor_names})
