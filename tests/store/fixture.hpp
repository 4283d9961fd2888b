#pragma once

#include <gmock/gmock.h>

#include <functional>
#include <memory>
#include <string>

#include "store/sql/databases.hpp"
#include "store/store.hpp"
#include "support/server_process.hpp"

namespace keyrail {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

// Each test program defines these for its kind of database. SQLite's goes in the folder.
void empty_test_database();
sql::DatabasePtr open_test_database(const std::filesystem::path& folder, sql::Purpose purpose);
/// Fills the empty database with what sqlite/formatN.sql holds, in that format.
void write_frozen_format(int format, const std::filesystem::path& folder);

/// Runs formatN.sql, which is a dump of what a release wrote and must never change.
void write_frozen_sqlite(int format, const std::filesystem::path& file);
/// The text of formatN.sql in the folder of that kind of database.
std::string frozen_script(const std::string& kind, int format);
/// Every revision of every document, a line each.
std::string all_revisions(Store& store);

inline Address track(const std::string& id) { return {Collection::tracks, id}; }

/// A track whose keys, at the times 0, 1, 2, ..., all have one value.
Store::Put flat_track(const std::string& id, int value, int keys = 2);
SnapshotPtr put(Store& store, const Store::Put& document);
SnapshotPtr set_key(Store& store, const std::string& id, double time, double value);
/// Adds one to the value at time 0, in one edit.
void increment(Store& store, const std::string& id);
inline double value_at(const SnapshotPtr& snapshot, double time = 0) {
  return snapshot->model.track()->at(time)[0];
}

/// The code of the Problem that `attempt` throws; empty if it throws none.
std::string problem_of(const std::function<void()>& attempt);
/// What the std::runtime_error that `attempt` throws says; empty if it throws none.
std::string error_of(const std::function<void()>& attempt);
/// Whether `condition` comes true within a generous time.
bool eventually(const std::function<bool()>& condition);
/// Runs work(0) to work(threads - 1) at once, and passes on what they throw.
void in_parallel(int threads, const std::function<void(int)>& work);

/// A store on an empty database.
class StoreTest : public ::testing::Test {
 protected:
  void SetUp() override;

  Store& store() { return *store_; }
  [[nodiscard]] const std::filesystem::path& folder() const { return folder_.path(); }
  [[nodiscard]] sql::DatabasePtr database(sql::Purpose purpose = sql::Purpose::serve) const {
    return open_test_database(folder(), purpose);
  }
  [[nodiscard]] std::unique_ptr<Store> open_store(std::size_t cache_bytes = Store::kDefaultCacheBytes) const;
  void close() { store_.reset(); }
  /// With an empty cache.
  void reopen(std::size_t cache_bytes = Store::kDefaultCacheBytes);

  /// Runs a statement on a connection of its own, so the store does not know of it.
  void run_sql(const char* statement) const;
  [[nodiscard]] std::int64_t number(const char* statement) const;

 private:
  test::TempFolder folder_;
  std::unique_ptr<Store> store_;
};

}  // namespace keyrail
