keyrail_library(model PUBLIC keyrail::document keyrail::surface)
