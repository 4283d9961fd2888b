find_package(ZLIB REQUIRED)
keyrail_library(format PUBLIC keyrail::model PRIVATE ZLIB::ZLIB)
