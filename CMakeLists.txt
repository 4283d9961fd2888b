cmake_minimum_required(VERSION 3.25)
project(keyrail VERSION 0.1.0 LANGUAGES CXX DESCRIPTION "Animation curve and camera path server")

option(KEYRAIL_BUILD_SERVER "Build the keyrail program, not just the library" ${PROJECT_IS_TOP_LEVEL})
option(KEYRAIL_BUILD_TESTS "Build the tests" OFF)
option(KEYRAIL_BUILD_BENCHMARKS "Build the benchmarks" OFF)
option(KEYRAIL_UNITY_BUILD "Compile each folder's sources as one, which is several times quicker" ON)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

include(GNUInstallDirs)

# Fused multiply-add stays off so that a sample has the same bits on every CPU.
add_compile_options(-Wall -Wextra -Wno-missing-field-initializers -ffp-contract=off)

# Compiles the sources of each folder as one unit, so that their headers are read once. File-local names must
# therefore differ within a folder. A source that Highway compiles once for each instruction set stays apart.
function(keyrail_compile_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${KEYRAIL_UNITY_BUILD} UNITY_BUILD_MODE GROUP)
  # GCC takes a source that a unit includes for a header, and then warns about its file-local types.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
  foreach(source IN LISTS ARGN)
    file(STRINGS "${source}" dispatched REGEX "hwy/foreach_target" LIMIT_COUNT 1)
    if(NOT dispatched)
      cmake_path(GET source PARENT_PATH folder)
      cmake_path(RELATIVE_PATH folder BASE_DIRECTORY "${PROJECT_SOURCE_DIR}")
      string(MAKE_C_IDENTIFIER "${folder}" group)
      set_source_files_properties("${source}" PROPERTIES UNITY_GROUP ${group})
    endif()
  endforeach()
endfunction()

add_subdirectory(server)

include(server/package/library.cmake)
if(PROJECT_IS_TOP_LEVEL AND KEYRAIL_BUILD_SERVER)
  include(server/package/debian.cmake)
endif()

if(KEYRAIL_BUILD_TESTS OR KEYRAIL_BUILD_BENCHMARKS)
  enable_testing()
  add_subdirectory(tests)
endif()
