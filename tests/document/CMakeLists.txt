keyrail_tests(document keyrail::document)
