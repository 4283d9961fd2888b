find_package(SQLite3 REQUIRED)
find_package(spdlog REQUIRED)
keyrail_tests(store store_suite SQLite::SQLite3 spdlog::spdlog)
