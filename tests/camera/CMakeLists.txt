find_package(hwy REQUIRED)
keyrail_tests(camera keyrail::camera hwy::hwy)
