file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(keyrail_test_support STATIC ${sources})
target_include_directories(keyrail_test_support PUBLIC ${PROJECT_SOURCE_DIR}/tests)
target_compile_options(keyrail_test_support PRIVATE -O0)
