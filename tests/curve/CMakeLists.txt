find_package(hwy REQUIRED)
keyrail_tests(curve keyrail::curve hwy::hwy)
