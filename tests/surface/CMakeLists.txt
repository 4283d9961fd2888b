keyrail_tests(surface keyrail::format keyrail_test_support)
