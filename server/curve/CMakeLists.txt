find_package(hwy REQUIRED)
find_package(glm REQUIRED)
keyrail_library(curve PUBLIC glm::glm PRIVATE hwy::hwy)
# These let a plain loop be vectorised, and change no result.
set_source_files_properties(math/small_turn.cpp PROPERTIES COMPILE_OPTIONS "-fno-math-errno;-fno-trapping-math")
