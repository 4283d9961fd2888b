find_package(spdlog REQUIRED)
keyrail_tests(http keyrail::api keyrail_test_support spdlog::spdlog)
