// Two stores on one PostgreSQL database.

#include <cstdlib>
#include <future>
#include <sstream>

#include "store/fixture.hpp"
#include "store/sql/copy.hpp"
#include "store/sql/postgres_session.hpp"
#include "store/sql/tables.hpp"

namespace keyrail {
namespace {

std::string test_url() {
  const char* url = std::getenv("KEYRAIL_TEST_DATABASE");
  if (url == nullptr) throw std::runtime_error("Run this through tests/support/postgres.py.");
  return url;
}

sql::PostgresSession administrator() {
  return {test_url(), [](const std::string& /*cause*/) {}};
}

}  // namespace

void empty_test_database() { administrator().script("DROP SCHEMA IF EXISTS keyrail CASCADE"); }

sql::DatabasePtr open_test_database(const std::filesystem::path& /*folder*/, sql::Purpose purpose) {
  return sql::open_postgres(test_url(), purpose);
}

void write_frozen_format(int format, const std::filesystem::path& /*folder*/) {
  std::string script = frozen_script("postgres", format);
  std::istringstream dump(frozen_script("sqlite", format));
  for (std::string line; std::getline(dump, line);) {
    if (!line.starts_with("INSERT")) continue;
    if (const std::size_t blob = line.find(",X'"); blob != std::string::npos) line.replace(blob, 3, ",'\\x");
    script += line;
  }
  administrator().script(script);
}

namespace {

class Replicas : public StoreTest {
 protected:
  void SetUp() override {
    StoreTest::SetUp();
    other_ = open_store();
  }
  Store& other() { return *other_; }

  /// Without loading it.
  bool other_comes_to_hold(const std::string& id, double value) {
    return eventually([&] {
      const SnapshotPtr held = other().cache().find(Collection::tracks, id);
      return held && value_at(held) == value;
    });
  }

  static Write creation(const std::string& id) {
    return write_of(*next_snapshot(track(id), {}, flat_track(id, 1).checked), {}, nullptr);
  }

 private:
  std::unique_ptr<Store> other_;
};

TEST_F(Replicas, ACacheFollowsTheOtherReplicasWrites) {
  put(other(), flat_track("a", 1));
  set_key(store(), "a", 0, 2);
  EXPECT_TRUE(other_comes_to_hold("a", 2));
  store().remove(track("a"), {});
  EXPECT_TRUE(eventually([&] { return !other().cache().find(Collection::tracks, "a"); }));
}

TEST_F(Replicas, AChangeIsFoundWithoutItsNotification) {
  put(other(), flat_track("a", 1));
  const SnapshotPtr first = store().get(track("a"));
  sql::PostgresSession quiet = administrator();
  quiet.begin(sql::Mode::write);
  const SnapshotPtr second = next_snapshot(track("a"), first->version, flat_track("a", 2).checked);
  tables::apply(quiet, std::array{write_of(*second, first->version, nullptr)});
  quiet.script("COMMIT");
  EXPECT_TRUE(other_comes_to_hold("a", 2));
}

TEST_F(Replicas, ALaterCommitCannotOvertakeAnEarlierOne) {
  sql::PostgresSession slow = administrator();
  slow.begin(sql::Mode::write);
  tables::apply(slow, std::array{creation("slow")});
  auto quick = std::async(std::launch::async, [&] { put(store(), flat_track("quick", 1)); });
  EXPECT_TRUE(eventually([&] { return number("SELECT count(*) FROM pg_locks WHERE NOT granted") == 1; }));
  other().catch_up();
  EXPECT_EQ(other().feed().latest(), 0);
  slow.commit();
  quick.get();
  ASSERT_TRUE(eventually([&] { return other().feed().latest() == 2; }));
  const std::vector<Change> heard = *other().feed().after(0, 10);
  EXPECT_EQ(heard.at(0).address.id, "slow");
  EXPECT_EQ(heard.at(1).address.id, "quick");
}

TEST_F(Replicas, CutConnectionsLoseNoChange) {
  put(other(), flat_track("a", 0));
  for (int value = 1; value <= 5; ++value) {
    administrator().script(
        "SELECT pg_terminate_backend(pid) FROM pg_stat_activity"
        " WHERE application_name = 'keyrail' AND pid <> pg_backend_pid()");
    ASSERT_TRUE(eventually([&] { return problem_of([&] { set_key(store(), "a", 0, value); }).empty(); }));
  }
  ASSERT_TRUE(eventually([&] { return other().feed().latest() == store().sequence(); }));
  EXPECT_EQ(std::ssize(other().feed().after(0, 100).value()), store().sequence());
  EXPECT_EQ(value_at(other().get(track("a"))), 5);
}

TEST_F(Replicas, RacingEditsAreAllApplied) {
  put(store(), flat_track("counter", 0));
  in_parallel(4, [&](int thread) {
    for (int i = 0; i < 15; ++i) increment(thread % 2 == 0 ? store() : other(), "counter");
  });
  other().catch_up();
  EXPECT_EQ(value_at(other().get(track("counter"))), 60);
}

TEST_F(Replicas, APreconditionSeesTheOtherReplicasLatestWrite) {
  put(other(), flat_track("a", 0));
  for (int value = 1; value <= 20; ++value) {
    const std::string tag = set_key(store(), "a", 0, value)->version.tag;
    other().edit(
        track("a"), [&](const std::optional<Version>& current) { EXPECT_EQ(current->tag, tag); },
        [](const Snapshot& /*current*/) { return std::nullopt; });
  }
}

TEST_F(Replicas, NeitherShowsHalfOfTheOthersCommit) {
  constexpr int kCommits = 40;
  const Selection pair{{track("left"), track("right")}};
  store().put(std::array{flat_track("left", 0), flat_track("right", 0)});
  std::atomic<int> written = 0;
  in_parallel(3, [&](int thread) {
    while (written < kCommits) {
      if (thread == 0) {
        store().put(std::array{flat_track("left", written + 1), flat_track("right", written + 1)});
        ++written;
        continue;
      }
      other().get(pair.addresses.at(static_cast<std::size_t>(thread - 1)));
      const std::vector<SnapshotPtr> seen = other().cache().find_all(pair.addresses);
      ASSERT_TRUE(seen.empty() || value_at(seen[0]) == value_at(seen[1]));
      std::this_thread::yield();
    }
  });
}

TEST_F(Replicas, ARestoreUnderThemEmptiesTheirCaches) {
  put(other(), flat_track("a", 1));
  const sql::DatabasePtr backup = sql::open_sqlite(folder() / "backup", sql::Purpose::backup);
  copy_database(*database(), *backup, IfNotEmpty::refuse);
  set_key(other(), "a", 0, 2);
  copy_database(*backup, *database(), IfNotEmpty::replace);
  EXPECT_TRUE(eventually([&] { return value_at(other().get(track("a"))) == 1; }));
  EXPECT_FALSE(other().feed().after(2, 10).has_value());
}

TEST_F(Replicas, CommitsLostInAFailoverLeaveTheCachesToo) {
  put(other(), flat_track("kept", 1));
  put(other(), flat_track("lost", 1));
  // In one step, as if a standby that never had the second commit had taken over and made its own.
  sql::PostgresSession standby = administrator();
  standby.begin(sql::Mode::write);
  standby.script(
      "DELETE FROM changes WHERE sequence = 2; DELETE FROM documents WHERE key = 2;"
      "DELETE FROM revisions WHERE document = 2; DELETE FROM parts WHERE document = 2");
  tables::apply(standby, std::array{creation("new")});
  standby.commit();
  EXPECT_TRUE(eventually([&] { return problem_of([&] { other().get(track("lost")); }) == "not_found"; }));
}

TEST_F(Replicas, StartingTogetherOnAnEmptyDatabaseMakesItsTablesOnce) {
  empty_test_database();
  in_parallel(4, [&](int /*thread*/) { (void)database(); });
  EXPECT_EQ(number("SELECT count(*) FROM format"), 1);
}

TEST_F(Replicas, StartingTogetherOnFormat1UpgradesItOnce) {
  empty_test_database();
  write_frozen_format(1, folder());
  in_parallel(4,
              [&](int /*thread*/) { EXPECT_EQ(open_store()->get(track("schemes"))->version.revision, 2); });
  EXPECT_EQ(number("SELECT sum(version)::bigint FROM format"), sql::kFormat);
}

TEST_F(Replicas, OfRacingRestoresExactlyOneSucceeds) {
  put(store(), flat_track("a", 7));
  for (int round = 0; round < 5; ++round) {
    store().remove(track("a"), {});
    std::array<std::string, 2> outcomes;
    in_parallel(2, [&](int thread) {
      outcomes.at(static_cast<std::size_t>(thread)) =
          problem_of([&] { (thread == 0 ? store() : other()).undelete(track("a"), {}, {}); });
    });
    EXPECT_THAT(outcomes, ::testing::UnorderedElementsAre("", "id_taken"));
    store().catch_up();
    other().catch_up();
    EXPECT_EQ(other().get(track("a"))->version.tag, store().get(track("a"))->version.tag);
  }
}

TEST_F(Replicas, GoingBackNeverTakesARevisionOfADeletedDocument) {
  for (int value = 1; value <= 10; ++value) {
    put(store(), flat_track("a", value));
    EXPECT_EQ(value_at(other().revert(track("a"), 1, {})), value);
    store().remove(track("a"), {});
  }
}

TEST_F(Replicas, DataFromANewerReleaseIsRefused) {
  run_sql("UPDATE format SET version = 99");
  EXPECT_THAT(error_of([&] { reopen(); }), HasSubstr("A newer Keyrail wrote it, in storage format 99"));
  EXPECT_EQ(administrator().number("SELECT version FROM format"), 99);
}

TEST(PostgresUrl, NoMessageHoldsThePassword) {
  EXPECT_EQ(sql::describe_postgres_url("postgresql://me:hunter2@db:5433/shots?sslmode=require"),
            "postgresql://me@db:5433/shots");
  EXPECT_EQ(sql::describe_postgres_url("postgres://db/shots?password=hunter2"), "postgresql://db/shots");
  for (const char* url :
       {"postgresql://me:a@hunter2@db/x", "postgresql://me:hunter2/a@db/x", "postgresql://me:hunter2%zz@db/x",
        "mysql://me:hunter2@db/x", "postgresql://me:hunter2@db/x?nonsense=1"}) {
    EXPECT_THAT(error_of([&] { sql::describe_postgres_url(url); }),
                ::testing::AllOf(HasSubstr("not a URL of the form"), ::testing::Not(HasSubstr("hunter2"))));
  }
}

}  // namespace
}  // namespace keyrail
