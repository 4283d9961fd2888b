keyrail_tests(smooth keyrail::curve)
