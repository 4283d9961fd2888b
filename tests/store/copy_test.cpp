// Backups, which are copies between databases.

#include "store/sql/copy.hpp"

#include "store/fixture.hpp"
#include "store/sql/sql_backend.hpp"

namespace keyrail {
namespace {

class CopyTest : public StoreTest {
 protected:
  Copied back_up() {
    return copy_database(*database(), *sql::open_sqlite(folder() / "backup", sql::Purpose::backup),
                         IfNotEmpty::refuse);
  }
  void restore(IfNotEmpty if_not_empty) {
    copy_database(*sql::open_sqlite(folder() / "backup", sql::Purpose::copy), *database(), if_not_empty);
  }
};

TEST_F(CopyTest, ARestoreBringsBackEveryRevisionWithItsTag) {
  put(store(), flat_track("a", 1, 1000));
  const std::string tag = set_key(store(), "a", 0, 2)->version.tag;
  put(store(), flat_track("b", 7));
  const Copied copied = back_up();
  EXPECT_EQ(copied.documents, 2);
  EXPECT_EQ(copied.revisions, 3);
  store().remove(track("a"), {});
  put(store(), flat_track("later", 1));
  const std::int64_t last_seen = store().sequence();
  close();

  EXPECT_THAT(error_of([&] { restore(IfNotEmpty::refuse); }), HasSubstr("holds documents already"));
  EXPECT_EQ(number("SELECT count(*) FROM documents WHERE id = 'later'"), 1);
  restore(IfNotEmpty::replace);
  reopen();
  EXPECT_EQ(store().get(track("a"))->version.tag, tag);
  EXPECT_EQ(value_at(store().get(track("a"), 1)), 1);
  EXPECT_EQ(problem_of([&] { store().get(track("later")); }), "not_found");
  EXPECT_EQ(set_key(store(), "a", 0, 3)->version.revision, 3);
  EXPECT_EQ(put(store(), flat_track("new", 1))->version.revision, 1);
  // A subscriber from before finds a gap, and so reloads.
  EXPECT_GT(store().backend().changes_after(last_seen, 1).at(0).sequence, last_seen + 1);
}

TEST_F(CopyTest, DamageFailsABackupRatherThanSpreadingToIt) {
  put(store(), flat_track("a", 1));
  run_sql("UPDATE parts SET checksum = checksum + 1 WHERE keys > 0");
  EXPECT_EQ(problem_of([&] { back_up(); }), "storage_damaged");
  EXPECT_THAT(error_of([&] { back_up(); }), HasSubstr("a part of tracks/a"));
  store().remove(track("a"), {});
  EXPECT_THAT(error_of([&] { back_up(); }), HasSubstr("a part of the deleted tracks/a"));
  store().purge(track("a"), {});
  EXPECT_EQ(back_up().revisions, 0);
}

TEST_F(CopyTest, ADamagedBackupReplacesNothing) {
  put(store(), flat_track("a", 1));
  back_up();
  sql::open_sqlite(folder() / "backup", sql::Purpose::backup)
      ->connect(sql::Mode::write)
      ->run("UPDATE parts SET checksum = 0");
  set_key(store(), "a", 0, 2);
  EXPECT_EQ(problem_of([&] { restore(IfNotEmpty::replace); }), "storage_damaged");
  reopen();
  EXPECT_EQ(value_at(store().get(track("a"))), 2);
}

}  // namespace
}  // namespace keyrail
