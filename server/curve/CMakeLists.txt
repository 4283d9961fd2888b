find_package(hwy REQUIRED)
find_package(glm REQUIRED)
keyrail_library(curve PUBLIC glm::glm PRIVATE hwy::hwy)
# These let a plain loop be vectorised, and change no result.
target_compile_options(keyrail_curve PRIVATE -fno-math-errno -fno-trapping-math)
