// Data that the first release stored, in format 1.

#include "store/fixture.hpp"
#include "store/sql/copy.hpp"

namespace keyrail {
namespace {

class Upgrade : public StoreTest {
 protected:
  void SetUp() override {
    empty_test_database();
    write_frozen_format(1, folder());
  }

  void expect_the_fixtures_documents() {
    reopen();
    EXPECT_EQ(all_revisions(store()), test::read_file(KEYRAIL_FIXTURES "/format1.jsonl"));
    EXPECT_EQ(store().get(track("schemes"))->version.tag, "66bd91205c810293fb30");
  }

  /// A session that leaves the format as it is.
  void without_upgrade(const std::function<void(sql::Session&)>& work) {
    const sql::DatabasePtr old = database(sql::Purpose::restore);
    work(*old->connect(sql::Mode::write));
  }
  void expect_format_1() {
    without_upgrade([](sql::Session& db) {
      EXPECT_EQ(sql::stored_format(db), 1);
      EXPECT_EQ(db.number("SELECT count(start) FROM parts"), 6);
    });
  }
  sql::DatabasePtr format_1_backup() {
    write_frozen_sqlite(1, folder() / "backup");
    return sql::open_sqlite(folder() / "backup", sql::Purpose::copy);
  }
};

TEST_F(Upgrade, KeepsEveryRevisionAndTheChangeLog) {
  expect_the_fixtures_documents();
  EXPECT_EQ(store().sequence(), 6);
  EXPECT_EQ(set_key(store(), "schemes", 0, 5)->version.revision, 3);
  store().remove(track("schemes"), {});
  reopen();
  EXPECT_EQ(value_at(store().undelete(track("schemes"), {}, {})), 5);
  EXPECT_EQ(store().get(track("schemes"))->document.keys.size(), 14);
  EXPECT_EQ(value_at(store().get(track("schemes"), 2)), 0);
}

TEST_F(Upgrade, ThatFailsHalfWayChangesNothing) {
  without_upgrade([](sql::Session& db) { db.script("CREATE TABLE deleted (obstacle bigint)"); });
  EXPECT_THAT(error_of([&] { reopen(); }), HasSubstr("left untouched"));
  expect_format_1();
  without_upgrade([](sql::Session& db) { db.script("DROP TABLE deleted"); });
  expect_the_fixtures_documents();
}

TEST_F(Upgrade, MakesTheFirstReleasesReadsFailRatherThanMixUpChannels) {
  reopen();
  EXPECT_EQ(problem_of([&] { (void)number("SELECT count(start) FROM parts"); }), "storage_failed");
}

TEST_F(Upgrade, ABackupOfFormat1IsRestoredAndIsNotChanged) {
  const sql::DatabasePtr backup = format_1_backup();
  const std::string before = test::read_file(folder() / "backup");
  reopen();
  put(store(), flat_track("later", 1));
  close();
  copy_database(*backup, *database(sql::Purpose::restore), IfNotEmpty::replace);
  expect_the_fixtures_documents();
  EXPECT_TRUE(test::read_file(folder() / "backup") == before);
}

TEST_F(Upgrade, BackingUpAndARefusedRestoreLeaveFormat1AsItIs) {
  const sql::DatabasePtr backup = sql::open_sqlite(folder() / "backup", sql::Purpose::backup);
  copy_database(*database(sql::Purpose::copy), *backup, IfNotEmpty::refuse);
  expect_format_1();
  EXPECT_THAT(error_of([&] { copy_database(*backup, *database(sql::Purpose::restore), IfNotEmpty::refuse); }),
              HasSubstr("holds documents already"));
  expect_format_1();
  copy_database(*backup, *database(sql::Purpose::restore), IfNotEmpty::replace);
  expect_the_fixtures_documents();
}

}  // namespace
}  // namespace keyrail
