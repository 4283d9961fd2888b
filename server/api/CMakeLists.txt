keyrail_library(api PUBLIC keyrail::edit keyrail::format keyrail::store keyrail::http PRIVATE spdlog::spdlog)
target_compile_definitions(keyrail_api PRIVATE KEYRAIL_VERSION="${PROJECT_VERSION}")

# Compiles files into the program, as the table that `function` returns (see embedded.hpp).
# They are named by their paths from `folder`. The assembler reads them: spelling out the editor's
# megabytes as C++ strings would add seconds to every run of CMake.
function(keyrail_embed function folder)
  set(definitions "")
  set(entries "")
  set(paths "")
  foreach(name IN LISTS ARGN)
    list(LENGTH paths index)
    set(symbol "keyrail_${function}_${index}")
    set(path "${folder}/${name}")
    list(APPEND paths "${path}")
    # With the digest in the source, a changed file makes a changed source, which every compiler cache notices.
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${path}")
    file(SHA1 "${path}" digest)
    file(SIZE "${path}" size)
    string(APPEND definitions
      "asm(R\"(.pushsection .rodata; .globl ${symbol}; .hidden ${symbol}; ${symbol}: .incbin \"${path}\"; .popsection)\");\n"
      "extern \"C\" const char ${symbol}[];  // ${digest}\n")
    string(APPEND entries "      {\"${name}\", {${symbol}, ${size}}},\n")
  endforeach()
  file(CONFIGURE OUTPUT "${function}.cpp" @ONLY CONTENT [[
#include "api/routes/embedded.hpp"

@definitions@
const std::vector<keyrail::EmbeddedFile>& keyrail::@function@() {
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
