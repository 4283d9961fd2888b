keyrail_tests(document keyrail::model)
