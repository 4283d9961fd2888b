find_package(hwy REQUIRED)
find_package(glm REQUIRED)
keyrail_library(curve PUBLIC glm::glm PRIVATE hwy::hwy)
