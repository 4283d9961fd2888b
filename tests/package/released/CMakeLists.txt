# The example that version 0.1 shipped, which must go on building as it is. Do not update it.
cmake_minimum_required(VERSION 3.25)
project(game LANGUAGES CXX)

if(KEYRAIL_GIT)
  include(FetchContent)
  FetchContent_Declare(keyrail GIT_REPOSITORY "${KEYRAIL_GIT}" GIT_TAG main)
  FetchContent_MakeAvailable(keyrail)
else()
  find_package(keyrail 0.1 REQUIRED)
endif()

add_executable(game main.cpp)
target_link_libraries(game PRIVATE keyrail::curve keyrail::camera)
