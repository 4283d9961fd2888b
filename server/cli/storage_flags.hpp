#pragma once

#include <optional>

#include "cli/command.hpp"
#include "store/data_folder.hpp"
#include "store/sql/databases.hpp"

namespace keyrail::cli {

/// Where the documents are, as --data and --database say.
struct Storage {
  std::string data;
  std::string database;

  Flag data_flag() {
    return {"--data", "DIR", "The data folder (default: ~/.local/share/keyrail, or under XDG_DATA_HOME)",
            &data};
  }
  Flag database_flag() {
    return {"--database", "URL",
            "PostgreSQL in place of the data folder: postgresql://USER:PASSWORD@HOST/DATABASE", &database};
  }

  [[nodiscard]] bool is_postgres() const { return !database.empty(); }
  [[nodiscard]] std::filesystem::path folder() const {
    return data.empty() ? DataFolder::default_path() : std::filesystem::path(data);
  }

  /// With SQLite, `held` keeps other writers out of the folder, and must outlive the database.
  [[nodiscard]] sql::DatabasePtr open_to_write(std::optional<DataFolder>& held) const {
    if (is_postgres()) return sql::open_postgres(database);
    return sql::open_sqlite(held.emplace(folder()).path() / sql::kDataFile);
  }
};

}  // namespace keyrail::cli
