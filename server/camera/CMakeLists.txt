find_package(hwy REQUIRED)
keyrail_library(camera PUBLIC keyrail::curve PRIVATE hwy::hwy)
# These let a plain loop be vectorised, and change no result.
set_source_files_properties(aim/look.cpp PROPERTIES COMPILE_OPTIONS "-fno-math-errno;-fno-trapping-math")
