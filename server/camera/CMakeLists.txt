keyrail_library(camera PUBLIC keyrail::curve)
# These let a plain loop be vectorised, and change no result.
target_compile_options(keyrail_camera PRIVATE -fno-math-errno -fno-trapping-math)
