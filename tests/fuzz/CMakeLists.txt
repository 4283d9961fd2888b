option(KEYRAIL_BUILD_FUZZER "Build the libFuzzer program, which needs clang" OFF)

keyrail_tests(fuzz keyrail::api keyrail_test_support)
target_compile_definitions(fuzz_tests PRIVATE KEYRAIL_FUZZ_INPUTS="${CMAKE_CURRENT_SOURCE_DIR}/inputs")

if(KEYRAIL_BUILD_FUZZER)
  add_executable(keyrail_fuzzer fuzzer/main.cpp targets.cpp local_server.cpp)
  target_include_directories(keyrail_fuzzer PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_link_libraries(keyrail_fuzzer PRIVATE keyrail::api keyrail_test_support)
  target_link_options(keyrail_fuzzer PRIVATE -fsanitize=fuzzer)
endif()
