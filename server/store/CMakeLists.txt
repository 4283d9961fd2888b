find_package(SQLite3 REQUIRED)
keyrail_library(store PUBLIC keyrail::document PRIVATE SQLite::SQLite3 Threads::Threads)
