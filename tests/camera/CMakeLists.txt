keyrail_tests(camera keyrail::camera)
