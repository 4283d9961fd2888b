find_package(Boost 1.81 REQUIRED CONFIG)
keyrail_library(http PRIVATE Boost::headers spdlog::spdlog Threads::Threads)
