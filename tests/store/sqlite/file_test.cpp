// What only an SQLite file can be: another program's, damaged, or from another release.

#include <fstream>

#include "store/fixture.hpp"

namespace keyrail {

void empty_test_database() {}  // Each test has a new folder.

sql::DatabasePtr open_test_database(const std::filesystem::path& folder, sql::Purpose purpose) {
  return sql::open_sqlite(folder / sql::kDataFile, purpose);
}

void write_frozen_format(int format, const std::filesystem::path& folder) {
  write_frozen_sqlite(format, folder / sql::kDataFile);
}

namespace {

constexpr std::size_t kPage = 4096;

class SqliteFile : public StoreTest {
 protected:
  [[nodiscard]] std::filesystem::path file() const { return folder() / sql::kDataFile; }

  void overwrite(std::size_t offset, std::size_t count) const {
    std::fstream stream(file(), std::ios::in | std::ios::out | std::ios::binary);
    stream.seekp(static_cast<std::streamoff>(offset)) << std::string(count, '\x5a');
  }
  void expect_refused_untouched(const std::string& cause) {
    const std::string before = test::read_file(file());
    EXPECT_THAT(error_of([&] { reopen(); }), ::testing::AllOf(HasSubstr(cause), HasSubstr(file().string())));
    EXPECT_TRUE(test::read_file(file()) == before);
  }
};

TEST_F(SqliteFile, FromANewerReleaseIsRefusedUntouched) {
  put(store(), flat_track("a", 1));
  close();
  run_sql("PRAGMA user_version = 99");
  expect_refused_untouched("A newer Keyrail wrote it, in storage format 99");
}

TEST_F(SqliteFile, OfAnotherProgramIsRefusedUntouched) {
  close();
  run_sql("PRAGMA application_id = 7");
  expect_refused_untouched("not a Keyrail database");
}

TEST_F(SqliteFile, DamagedAnywhereIsRefusedUntouched) {
  put(store(), flat_track("a", 1, 5000));
  close();
  const std::string sound = test::read_file(file());
  for (const std::size_t page : {0, 1, 3, 4}) {
    overwrite(page * kPage, kPage);
    expect_refused_untouched("damaged");
    std::ofstream(file(), std::ios::binary) << sound;
  }
  std::filesystem::resize_file(file(), sound.size() / 2);
  expect_refused_untouched("damaged");
}

TEST_F(SqliteFile, DamageMetWhileServingStopsAllWriting) {
  put(store(), flat_track("a", 1, 5000));
  reopen();
  overwrite(kPage, std::filesystem::file_size(file()) - kPage);
  const std::string before = test::read_file(file());
  EXPECT_EQ(problem_of([&] { store().get(track("a")); }), "storage_damaged");
  EXPECT_EQ(store().backend().condition(), Condition::damaged);
  EXPECT_EQ(problem_of([&] { put(store(), flat_track("b", 1)); }), "storage_damaged");
  close();
  EXPECT_TRUE(test::read_file(file()) == before);
}

TEST_F(SqliteFile, AKeyEditAddsLittleToTheLog) {
  put(store(), flat_track("long", 0, 50'000));
  reopen();
  ASSERT_GT(std::filesystem::file_size(file()), 900'000);
  set_key(store(), "long", 25'000, 1);
  EXPECT_LT(std::filesystem::file_size(file().string() + "-wal"), 16 * kPage);
}

}  // namespace
}  // namespace keyrail
