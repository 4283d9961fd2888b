# Debian's CMake package for OpenSubdiv names libraries that it does not ship.
find_library(OPENSUBDIV_LIBRARY osdCPU REQUIRED)
keyrail_library(surface PUBLIC keyrail::camera PRIVATE ${OPENSUBDIV_LIBRARY})
