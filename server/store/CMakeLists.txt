find_package(SQLite3 REQUIRED)
find_package(PostgreSQL REQUIRED)
find_package(ZLIB REQUIRED)
keyrail_library(store
  PUBLIC keyrail::model
  PRIVATE SQLite::SQLite3 PostgreSQL::PostgreSQL ZLIB::ZLIB spdlog::spdlog Threads::Threads)
