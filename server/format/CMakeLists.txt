find_package(ZLIB REQUIRED)
find_package(yaml-cpp REQUIRED)
keyrail_library(format PUBLIC keyrail::model PRIVATE ZLIB::ZLIB yaml-cpp)
