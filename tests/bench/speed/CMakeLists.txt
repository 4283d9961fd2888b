find_package(Boost 1.81 REQUIRED CONFIG)
keyrail_benchmark(speed keyrail::document benchmark::benchmark Boost::headers)
