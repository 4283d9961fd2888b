find_package(nlohmann_json REQUIRED)
keyrail_tests(e2e keyrail_test_support nlohmann_json::nlohmann_json)
