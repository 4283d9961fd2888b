find_package(SQLite3 REQUIRED)
find_package(PostgreSQL REQUIRED)
find_package(ZLIB REQUIRED)
keyrail_library(store
  PUBLIC keyrail::memory keyrail::model
  PRIVATE SQLite::SQLite3 PostgreSQL::PostgreSQL ZLIB::ZLIB spdlog::spdlog Threads::Threads)
# ETags include this id (see build_id.hpp).
target_link_options(keyrail_store INTERFACE LINKER:--build-id)
