keyrail_library(camera PUBLIC keyrail::curve)
