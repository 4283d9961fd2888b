keyrail_library(format PUBLIC keyrail::model)
