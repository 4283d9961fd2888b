keyrail_tests(retime keyrail::curve)
