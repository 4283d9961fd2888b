// Deleting, restoring, purging and expiry, and going back to a revision.

#include "store/fixture.hpp"
#include "store/sql/copy.hpp"
#include "store/sql/sql_backend.hpp"

namespace keyrail {
namespace {

class Deleting : public StoreTest {
 protected:
  void put_and_delete(const std::string& id, int value) {
    put(store(), flat_track(id, value));
    store().remove(track(id), {});
  }
  SnapshotPtr undelete(const std::string& id, std::optional<std::int64_t> deletion = {}) {
    return store().undelete(track(id), deletion, {});
  }
  /// Each id, followed by how many earlier deletions it has.
  std::vector<std::string> listed(const std::string& prefix = "", const std::string& after = "",
                                  std::size_t limit = 100) {
    std::vector<std::string> items;
    for (const Deleted& item : store().backend().list_deleted({Collection::tracks, prefix, after, limit}))
      items.push_back(item.document.id + std::to_string(item.earlier));
    return items;
  }
  std::int64_t rows() {
    return number(
        "SELECT (SELECT count(*) FROM parts) + (SELECT count(*) FROM revisions) +"
        " (SELECT count(*) FROM documents) + (SELECT count(*) FROM deleted)");
  }
};

void refuse(const std::optional<Version>& /*version*/) { throw Problem(412, "precondition_failed", "No."); }

TEST_F(Deleting, ARestoredDocumentHasItsHistoryAndANewTag) {
  const std::string first = put(store(), flat_track("a", 1, 1000))->version.tag;
  const std::string second = set_key(store(), "a", 0, 2)->version.tag;
  store().remove(track("a"), {});
  reopen();
  const Version restored = undelete("a")->version;
  EXPECT_EQ(restored.revision, 2);
  EXPECT_NE(restored.tag, second);
  EXPECT_THAT(listed(), ElementsAre());
  const Change change = store().feed().after(3, 10)->at(0);
  EXPECT_EQ(change.kind, Change::Kind::created);
  EXPECT_EQ(change.revision, 2);

  set_key(store(), "a", 0, 3);
  reopen();
  EXPECT_EQ(store().get(track("a"), 1)->version.tag, first);
  EXPECT_EQ(store().get(track("a"), 2)->version.tag, restored.tag);
  for (int revision = 1; revision <= 3; ++revision) {
    EXPECT_EQ(value_at(store().get(track("a"), revision)), revision);
    EXPECT_EQ(store().get(track("a"), revision)->document.keys.size(), 1000);
  }
}

TEST_F(Deleting, EachDeletedDocumentOfAnIdCanBeRestored) {
  for (int value = 1; value <= 3; ++value) put_and_delete("a", value);
  const std::vector<Deleted> all = store().backend().deletions(track("a"), INT64_MAX, 10);
  ASSERT_EQ(all.size(), 3);
  EXPECT_EQ(all[0].deletion.expires - all[0].deletion.date, 30LL * 86'400'000);
  EXPECT_EQ(value_at(undelete("a")), 3);
  EXPECT_THAT(error_of([&] { undelete("a"); }),
              HasSubstr("/v1/tracks/a/restore?deletion=" + std::to_string(all[1].deletion.number)));
  EXPECT_EQ(problem_of([&] { undelete("a"); }), "id_taken");
  store().remove(track("a"), {});
  EXPECT_EQ(problem_of([&] { undelete("a", all[0].deletion.number); }), "not_found");
  EXPECT_EQ(problem_of([&] { undelete("b", all[2].deletion.number); }), "not_found");
  EXPECT_EQ(value_at(undelete("a", all[2].deletion.number)), 1);
  EXPECT_THAT(listed(), ElementsAre("a1"));
}

TEST_F(Deleting, TheListHasEachIdOnceInTheOrderOfBytes) {
  for (const char* id : {"a_b", "B", "a", "a", "a-b", "a", "b"}) put_and_delete(id, 1);
  put(store(), flat_track("alive", 1));
  EXPECT_THAT(listed(), ElementsAre("B0", "a2", "a-b0", "a_b0", "b0"));
  EXPECT_THAT(listed("a", "", 2), ElementsAre("a2", "a-b0"));
  EXPECT_THAT(listed("a", "a-b"), ElementsAre("a_b0"));
  EXPECT_THAT(listed("a\xff"), ElementsAre());
  EXPECT_TRUE(store().backend().list_deleted({Collection::cameras, "", "", 10}).empty());
}

TEST_F(Deleting, APurgeKeepsNothingOfItsIdWhetherOrNotThatIsInUse) {
  put_and_delete("other", 1);
  const std::int64_t others = rows();
  for (const bool is_in_use : {true, false}) {
    put_and_delete("a", 1);
    put_and_delete("a", 2);
    if (is_in_use) put(store(), flat_track("a", 3));
    const std::int64_t before = store().sequence();
    store().purge(track("a"), {});
    EXPECT_EQ(rows(), others);
    EXPECT_EQ(store().sequence(), before + (is_in_use ? 1 : 0));
    EXPECT_EQ(problem_of([&] { store().get(track("a")); }), "not_found");
    EXPECT_EQ(problem_of([&] { undelete("a"); }), "not_found");
    EXPECT_EQ(problem_of([&] { store().purge(track("a"), {}); }), "not_found");
  }
  EXPECT_EQ(value_at(undelete("other")), 1);
}

TEST_F(Deleting, AFailedPreconditionChangesNothing) {
  put_and_delete("a", 1);
  put(store(), flat_track("b", 1));
  const std::int64_t before = rows();
  EXPECT_THROW(store().undelete(track("a"), {}, refuse), Problem);
  EXPECT_THROW(store().purge(track("a"), refuse), Problem);
  EXPECT_THROW(store().purge(track("b"), refuse), Problem);
  EXPECT_THROW(store().revert(track("b"), 1, refuse), Problem);
  EXPECT_EQ(rows(), before);
  EXPECT_THAT(listed(), ElementsAre("a0"));
}

TEST_F(Deleting, APurgeChecksItsPreconditionAgainIfAnotherDeletionCameFirst) {
  put_and_delete("a", 1);
  const std::unique_ptr<Store> other = open_store();
  std::vector<std::string> seen;
  store().purge(track("a"), [&](const std::optional<Version>& version) {
    seen.push_back(version->tag);
    if (seen.size() > 1) return;
    put(*other, flat_track("a", 2));
    other->remove(track("a"), {});
  });
  ASSERT_EQ(seen.size(), 2);
  EXPECT_NE(seen[0], seen[1]);
}

TEST_F(Deleting, ExpiredDocumentsAreHiddenAtOnceAndThenErased) {
  put_and_delete("kept", 1);
  const std::int64_t kept = rows();
  for (int i = 0; i < 5; ++i) put_and_delete("old", i);
  run_sql("UPDATE deleted SET expires = date WHERE id = 'old'");
  EXPECT_THAT(listed(), ElementsAre("kept0"));
  EXPECT_EQ(problem_of([&] { undelete("old"); }), "not_found");
  reopen();
  EXPECT_TRUE(eventually([&] { return rows() == kept; }));
  EXPECT_EQ(value_at(undelete("kept")), 1);
}

TEST_F(Deleting, WithNoRetentionADeleteErasesOnlyItsOwnDocument) {
  put_and_delete("a", 1);
  const std::int64_t kept = rows();
  close();
  Store strict(backend_on(database()), Store::kDefaultCacheBytes, std::chrono::days(0));
  put(strict, flat_track("a", 2));
  strict.remove(track("a"), {});
  EXPECT_EQ(rows(), kept);
  EXPECT_EQ(value_at(strict.undelete(track("a"), {}, {})), 1);
}

TEST_F(Deleting, ABackupHoldsDeletedDocumentsAndARestoreDoesNotDiscardThemUnasked) {
  put_and_delete("a", 1);
  const sql::DatabasePtr backup = sql::open_sqlite(folder() / "backup", sql::Purpose::backup);
  EXPECT_EQ(copy_database(*database(), *backup, IfNotEmpty::refuse).deleted, 1);
  put_and_delete("b", 2);
  close();
  EXPECT_THAT(error_of([&] { copy_database(*backup, *database(), IfNotEmpty::refuse); }),
              HasSubstr("holds deleted documents"));
  copy_database(*backup, *database(), IfNotEmpty::replace);
  reopen();
  put_and_delete("a", 3);
  EXPECT_THAT(listed(), ElementsAre("a1"));
  EXPECT_EQ(value_at(undelete("a")), 3);
  store().remove(track("a"), {});
  EXPECT_EQ(value_at(undelete("a", 2)), 1);
}

TEST_F(Deleting, GoingBackStoresOnlyWhatDiffersAndKeepsTheRevisionsBetween) {
  const std::string first = put(store(), flat_track("a", 1, 5000))->version.tag;
  set_key(store(), "a", 0, 2);
  EXPECT_NE(store().revert(track("a"), 1, {})->version.tag, first);
  EXPECT_EQ(number("SELECT count(*) FROM parts WHERE born = 3"), 1);
  reopen();
  EXPECT_EQ(document_json(store().get(track("a"), 3)->document),
            document_json(store().get(track("a"), 1)->document));
  EXPECT_EQ(value_at(store().get(track("a"), 2)), 2);
  EXPECT_EQ(problem_of([&] { store().revert(track("a"), 4, {}); }), "revision_not_found");
  EXPECT_EQ(problem_of([&] { store().revert(track("b"), 1, {}); }), "not_found");
}

TEST_F(Deleting, GoingBackRepairsADamagedRevision) {
  put(store(), flat_track("a", 1));
  set_key(store(), "a", 0, 2);
  run_sql("UPDATE parts SET checksum = 0 WHERE born = 2");
  reopen();
  ASSERT_EQ(problem_of([&] { store().get(track("a")); }), "storage_damaged");
  store().revert(track("a"), 1, {});
  reopen();
  EXPECT_EQ(value_at(store().get(track("a"))), 1);
}

}  // namespace
}  // namespace keyrail
