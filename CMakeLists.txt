cmake_minimum_required(VERSION 3.25)
project(keyrail VERSION 0.1.0 LANGUAGES CXX DESCRIPTION "Animation curve and camera path server")

option(KEYRAIL_BUILD_SERVER "Build the keyrail program, not just the library" ${PROJECT_IS_TOP_LEVEL})
option(KEYRAIL_BUILD_TESTS "Build the tests" OFF)
option(KEYRAIL_BUILD_BENCHMARKS "Build the benchmarks" OFF)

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

add_subdirectory(server)

include(server/package/library.cmake)
if(PROJECT_IS_TOP_LEVEL AND KEYRAIL_BUILD_SERVER)
  include(server/package/debian.cmake)
endif()

if(KEYRAIL_BUILD_TESTS OR KEYRAIL_BUILD_BENCHMARKS)
  enable_testing()
  add_subdirectory(tests)
endif()
