find_package(nlohmann_json 3.11 REQUIRED)
find_package(dragonbox REQUIRED)
keyrail_library(document PUBLIC keyrail::camera
  PRIVATE $<BUILD_INTERFACE:nlohmann_json::nlohmann_json> $<BUILD_INTERFACE:dragonbox::dragonbox>)
