#pragma once

#include <chrono>
#include <optional>

#include "cli/command.hpp"
#include "store/data_folder.hpp"
#include "store/sql/databases.hpp"
#include "store/store.hpp"

namespace keyrail::cli {

/// Where the documents are, as --data and --database say.
struct Storage {
  std::string data;
  std::string database;
  std::size_t keep_deleted_days = Store::kDefaultRetention.count();

  Flag data_flag() {
    return {"--data", "DIR", "The data folder (default: ~/.local/share/keyrail, or under XDG_DATA_HOME)",
            &data};
  }
  Flag database_flag() {
    return {"--database", "URL",
            "PostgreSQL in place of the data folder: postgresql://USER:PASSWORD@HOST/DATABASE", &database};
  }
  Flag keep_deleted_flag() {
    constexpr std::size_t kCentury = 36'500;
    return {"--keep-deleted-days", "DAYS", "How long a deleted document can be restored; 0 is not at all",
            Bounded{&keep_deleted_days, 0, kCentury}};
  }

  [[nodiscard]] std::chrono::days retention() const { return std::chrono::days(keep_deleted_days); }
  [[nodiscard]] bool is_postgres() const { return !database.empty(); }
  [[nodiscard]] std::filesystem::path folder() const {
    return data.empty() ? DataFolder::default_path() : std::filesystem::path(data);
  }

  /// With SQLite, `held` keeps other writers out of the folder, and must outlive the database.
  [[nodiscard]] sql::DatabasePtr open_to_write(std::optional<DataFolder>& held,
                                               sql::Purpose purpose = sql::Purpose::serve) const {
    if (is_postgres()) return sql::open_postgres(database, purpose);
    return sql::open_sqlite(held.emplace(folder()).path() / sql::kDataFile, purpose);
  }
};

}  // namespace keyrail::cli
