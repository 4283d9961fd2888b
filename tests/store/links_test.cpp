// Cameras that refer to other documents.

#include <atomic>

#include "model/read.hpp"
#include "store/fixture.hpp"
#include "store/sql/copy.hpp"

namespace keyrail {
namespace {

Address camera(const std::string& id) { return {Collection::cameras, id}; }

class Links : public StoreTest {
 protected:
  void SetUp() override {
    StoreTest::SetUp();
    move("hero", 1);
    put(store(), follower("chase", "hero"));
    put(store(), film("film", "chase"));
  }

  void move(const std::string& id, int x) {
    const std::string point = '[' + std::to_string(x) + ",0,0]";
    put(store(), {id, read_document(Collection::tracks,
                                    R"({"keys":[{"value":)" + point + R"(},{"value":)" + point + "}]}", {})});
  }
  Store::Put written(const std::string& id, const std::string& text) {
    return {id, read_document(Collection::cameras, text, {}, store().resolver())};
  }
  Store::Put follower(const std::string& id, const std::string& subject) {
    return written(id, R"({"position":{"follow":")" + subject + R"("}})");
  }
  Store::Put film(const std::string& id, const std::string& shot) {
    return written(id, R"({"shots":[{"camera":")" + shot + R"("}]})");
  }
  double x_of(const std::string& id, double time = 0) {
    return store().get(camera(id))->model.camera()->position_at(time)[0].x;
  }
  std::string problem_deleting(const Address& address) {
    return problem_of([&] { store().remove(address, {}); });
  }
};

TEST_F(Links, AChangeReachesEveryDependantWhateverIsCached) {
  for (const std::size_t cache_bytes : {Store::kDefaultCacheBytes, std::size_t{1}}) {
    reopen(cache_bytes);
    for (int x = 2; x < 5; ++x) {
      const std::string before = store().get(camera("film"))->motion_tag();
      move("hero", x);
      EXPECT_EQ(x_of("film"), x);
      EXPECT_NE(store().get(camera("film"))->motion_tag(), before);
    }
  }
  EXPECT_EQ(store().get(camera("film"))->version.revision, 1);
}

TEST_F(Links, ALinkedCameraIsCachedAndHasTheSameTagAfterARestart) {
  const SnapshotPtr first = store().get(camera("film"));
  EXPECT_EQ(store().get(camera("film")), first);
  reopen();
  EXPECT_EQ(store().get(camera("film"))->motion_tag(), first->motion_tag());
}

TEST_F(Links, AWriteIsCheckedAgainWhenItIsCommitted) {
  move("extra", 2);
  const Store::Put late = follower("late", "extra");
  store().remove(track("extra"), {});
  EXPECT_EQ(problem_of([&] { put(store(), late); }), "unknown_reference");
  put(store(), flat_track("extra", 1));
  EXPECT_EQ(problem_of([&] { put(store(), late); }), "shape_mismatch");

  put(store(), follower("other", "hero"));
  const Store::Put closing = film("chase", "other");
  put(store(), film("other", "film"));
  EXPECT_EQ(problem_of([&] { put(store(), closing); }), "cycle");
  EXPECT_EQ(x_of("other"), 1);
  EXPECT_EQ(number("SELECT count(*) FROM links"), 3);
}

TEST_F(Links, AWriteHasTheLatestSubjectThoughItWasCheckedAgainstAnOlderOne) {
  const Store::Put late = follower("late", "hero");
  move("hero", 9);
  put(store(), late);
  EXPECT_EQ(x_of("late"), 9);
}

TEST_F(Links, FollowTheCurrentRevisionThroughGoingBack) {
  move("extra", 2);
  put(store(), follower("chase", "extra"));
  EXPECT_EQ(problem_deleting(track("extra")), "in_use");
  store().revert(camera("chase"), 1, {});
  EXPECT_EQ(x_of("film"), 1);
  EXPECT_EQ(problem_deleting(track("hero")), "in_use");
  EXPECT_EQ(problem_deleting(track("extra")), "");
  EXPECT_EQ(problem_of([&] { store().revert(camera("chase"), 2, {}); }), "unknown_reference");
}

TEST_F(Links, ADeletedCameraComesBackOnlyAfterWhatItRefersTo) {
  for (const Address& address : {camera("film"), camera("chase"), track("hero")}) store().remove(address, {});
  EXPECT_EQ(number("SELECT count(*) FROM links"), 0);
  EXPECT_EQ(problem_of([&] { store().undelete(camera("chase"), {}, {}); }), "unknown_reference");
  for (const Address& address : {track("hero"), camera("chase"), camera("film")})
    store().undelete(address, {}, {});
  EXPECT_EQ(x_of("film"), 1);
  EXPECT_EQ(problem_deleting(camera("chase")), "in_use");
}

TEST_F(Links, AreKeptInABackup) {
  copy_database(*database(), *sql::open_sqlite(folder() / "backup", sql::Purpose::backup),
                IfNotEmpty::refuse);
  move("extra", 2);
  put(store(), follower("chase", "extra"));
  close();
  copy_database(*sql::open_sqlite(folder() / "backup", sql::Purpose::copy), *database(), IfNotEmpty::replace);
  reopen();
  EXPECT_EQ(problem_deleting(track("hero")), "in_use");
  EXPECT_EQ(x_of("film"), 1);
  move("hero", 3);
  EXPECT_EQ(x_of("film"), 3);
}

TEST_F(Links, AreAddedToADatabaseOfFormat2ThatLacksThem) {
  for (const char* id : {"film", "chase"}) store().remove(camera(id), {});
  close();
  run_sql("DROP TABLE links");
  reopen();
  put(store(), follower("chase", "hero"));
  EXPECT_EQ(problem_deleting(track("hero")), "in_use");
}

TEST_F(Links, AReaderSeesOneInstantAndNeverGoesBack) {
  constexpr int kLast = 60;
  put(store(), follower("other", "hero"));
  put(store(), written("both", R"({"shots":[{"camera":"film"},{"camera":"other"}]})"));
  std::atomic<bool> is_done = false;
  in_parallel(4, [&](int thread) {
    for (int x = 2; thread == 0 && x <= kLast; ++x) move("hero", x);
    if (thread == 0) is_done = true;
    for (double seen = 0; !is_done;) {
      const CameraPtr both = store().get(camera("both"))->model.camera();
      const double x = both->position_at(0)[0].x;
      ASSERT_EQ(both->position_at(2)[0].x, x);
      ASSERT_GE(x, seen);
      seen = x;
    }
  });
  EXPECT_EQ(x_of("both"), kLast);
}

}  // namespace
}  // namespace keyrail
