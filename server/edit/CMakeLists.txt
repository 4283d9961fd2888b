keyrail_library(edit PUBLIC keyrail::document)
