keyrail_library(format PUBLIC keyrail::document)
