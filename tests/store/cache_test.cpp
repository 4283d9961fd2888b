// The compiled cache: its budget, and what it shows to racing readers.

#include <atomic>
#include <thread>

#include "model/read.hpp"
#include "store/fixture.hpp"

namespace keyrail {
namespace {

constexpr std::size_t kSmallBudget = 600'000;

TEST_F(StoreTest, OpeningLoadsNothingAndADocumentLoadsOnceForAll) {
  put(store(), flat_track("a", 1, 5000));
  reopen();
  EXPECT_EQ(store().cache().usage().documents, 0);
  in_parallel(6, [&](int thread) {
    EXPECT_EQ(value_at(store().get(track("a"), thread % 2 == 0 ? std::optional(1) : std::nullopt)), 1);
  });
  EXPECT_EQ(store().loads(), 1);
}

TEST_F(StoreTest, TheCacheKeepsToItsBudgetAndKeepsWhatIsInUse) {
  reopen(kSmallBudget);
  put(store(), flat_track("busy", -1, 1000));
  for (int i = 0; i < 30; ++i) {
    store().get(track("busy"));
    put(store(), flat_track("t" + std::to_string(i), i, 1000));
    EXPECT_LE(store().cache().usage().bytes, kSmallBudget);
  }
  EXPECT_EQ(store().loads(), 0);
  EXPECT_GT(store().cache().usage().evictions, 20);
  for (int i = 0; i < 30; ++i) EXPECT_EQ(value_at(store().get(track("t" + std::to_string(i)))), i);
}

TEST_F(StoreTest, ADocumentOverTheBudgetIsKeptAlone) {
  reopen(kSmallBudget);
  put(store(), flat_track("small", 1));
  put(store(), flat_track("huge", 2, 20'000));
  EXPECT_NE(store().cache().find(Collection::tracks, "huge"), nullptr);
  EXPECT_EQ(store().cache().usage().documents, 1);
}

TEST_F(StoreTest, TablesBuiltByReadsCountAgainstTheBudget) {
  reopen(kSmallBudget);
  std::string zigzag = R"({"keys":[{"value":[0,0]})";
  for (int i = 1; i < 300; ++i)
    zigzag += R"(,{"value":[)" + std::to_string(i) + ',' + std::to_string(i % 2) + "]}";
  const Checked checked = read_document(Collection::tracks, zigzag + "]}", {});
  store().put(std::array{Store::Put{"a", checked}, Store::Put{"b", checked}});
  ASSERT_EQ(store().cache().usage().documents, 2);
  const Journey& journey = checked.model.journey();
  for (int i = 0; i < 1000; ++i) (void)journey.time_at(journey.length() * i / 1000);
  EXPECT_TRUE(eventually([&] { return store().cache().usage().documents == 1; }));
}

TEST_F(StoreTest, RacingEditsAreAllApplied) {
  put(store(), flat_track("counter", 0));
  in_parallel(4, [&](int /*thread*/) {
    for (int i = 0; i < 15; ++i) increment(store(), "counter");
  });
  reopen();
  EXPECT_EQ(value_at(store().get(track("counter"))), 60);
}

TEST_F(StoreTest, ReadersNeverSeeHalfACommitOrGoBackWhileTheCacheChurns) {
  constexpr int kCommits = 40;
  constexpr int kKeys = 200;
  const Selection pair{{track("left"), track("right")}};
  const auto commit = [&](int value) {
    store().put(std::array{flat_track("left", value, kKeys), flat_track("right", value, kKeys)});
  };
  reopen(55'000);  // Room for two of the three.
  commit(0);
  put(store(), flat_track("other", 0, kKeys));
  std::atomic<int> acknowledged = 0;
  in_parallel(3, [&](int thread) {
    while (acknowledged < kCommits) {
      const int least = acknowledged;
      if (thread == 0) {
        commit(least + 1);
        ++acknowledged;
        store().get(track("other"));
        continue;
      }
      std::vector<SnapshotPtr> seen = store().cache().find_all(pair.addresses);
      if (seen.empty()) seen = store().get_all(pair);
      ASSERT_EQ(value_at(seen[0]), value_at(seen[1]));
      ASSERT_GE(value_at(seen[0]), least);
      std::this_thread::yield();
    }
  });
  EXPECT_GT(store().cache().usage().evictions, 0);
}

}  // namespace
}  // namespace keyrail
