find_package(ZLIB REQUIRED)
find_package(yaml-cpp REQUIRED)
# By name, since Debian's CMake package for libzip needs tools that libzip-dev does not install.
find_library(ZIP_LIBRARY zip REQUIRED)
find_library(DRACO_LIBRARY draco REQUIRED)
find_library(MESHOPTIMIZER_LIBRARY meshoptimizer REQUIRED)
keyrail_library(format
  PUBLIC keyrail::model
  PRIVATE keyrail::edit ZLIB::ZLIB yaml-cpp ${ZIP_LIBRARY} ${DRACO_LIBRARY} ${MESHOPTIMIZER_LIBRARY})
