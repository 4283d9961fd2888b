find_package(nlohmann_json 3.11 REQUIRED)
keyrail_library(stream PUBLIC keyrail::document keyrail::http PRIVATE nlohmann_json::nlohmann_json Threads::Threads)
