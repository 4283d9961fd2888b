# A project of its own that uses the library: installed, or fetched if KEYRAIL_GIT names a repository.
cmake_minimum_required(VERSION 3.25)
project(game LANGUAGES CXX)

if(KEYRAIL_GIT)
  include(FetchContent)
  FetchContent_Declare(keyrail GIT_REPOSITORY "${KEYRAIL_GIT}" GIT_TAG main)
  FetchContent_MakeAvailable(keyrail)
else()
  find_package(keyrail 0.1 REQUIRED COMPONENTS document edit)
endif()

add_executable(game main.cpp)
target_link_libraries(game PRIVATE keyrail::document keyrail::edit)
