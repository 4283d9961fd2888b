# The suite in this folder runs on both kinds of database. Each subfolder says how to open its kind, and has
# the tests that only it needs.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(store_suite OBJECT ${sources})
target_compile_options(store_suite PUBLIC -O0)
target_compile_definitions(store_suite PUBLIC KEYRAIL_FIXTURES="${CMAKE_CURRENT_SOURCE_DIR}/sqlite")
target_link_libraries(store_suite PUBLIC keyrail::store keyrail_test_support GTest::gmock)

add_subdirectory(sqlite)
set_target_properties(store_tests PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")

file(GLOB sources CONFIGURE_DEPENDS postgres/*.cpp)
add_executable(postgres_tests ${sources})
target_link_libraries(postgres_tests PRIVATE store_suite GTest::gtest_main)
add_test(NAME store_on_postgres COMMAND "${PROJECT_SOURCE_DIR}/tests/support/postgres.py" $<TARGET_FILE:postgres_tests>)
set_tests_properties(store_on_postgres PROPERTIES TIMEOUT 600)
