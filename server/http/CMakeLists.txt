find_package(Boost 1.81 REQUIRED CONFIG)
find_package(ZLIB REQUIRED)
keyrail_library(http PRIVATE keyrail::curve Boost::headers ZLIB::ZLIB spdlog::spdlog Threads::Threads)
