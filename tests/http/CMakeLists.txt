find_package(spdlog REQUIRED)
keyrail_tests(http keyrail::http keyrail_test_support spdlog::spdlog)
