keyrail_tests(store store_suite)
target_compile_definitions(store_tests PRIVATE KEYRAIL_FIXTURES="${CMAKE_CURRENT_SOURCE_DIR}")
