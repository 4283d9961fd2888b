find_package(Boost 1.81 REQUIRED CONFIG)
keyrail_benchmark(speed keyrail::model benchmark::benchmark Boost::headers)
