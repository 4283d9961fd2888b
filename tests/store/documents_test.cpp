// Storing, listing and editing, and the history that they leave.

#include "model/read.hpp"
#include "store/fixture.hpp"

namespace keyrail {
namespace {

constexpr const char* kStoredBytes = "SELECT CAST(sum(length(bytes)) AS bigint) FROM parts";

std::vector<std::string> listed(Store& store, const std::string& prefix, const std::string& after,
                                std::size_t limit = 100) {
  std::vector<std::string> ids;
  for (const Listed& item : store.backend().list({Collection::tracks, prefix, after, limit}))
    ids.push_back(item.id);
  return ids;
}

TEST_F(StoreTest, ADocumentComesBackBitForBit) {
  const Store::Put sent{"odd",
                        read_document(Collection::tracks, R"({"name":"Tür \u0000 '); DROP TABLE parts; --",
      "meta":{"a":[1e308]},"keys":[{"time":-0.0,"value":5e-324},{"time":0.1,"value":-0.0}]})",
                                      {})};
  const std::string tag = put(store(), sent)->version.tag;
  reopen();
  const SnapshotPtr found = store().get(track("odd"));
  EXPECT_EQ(document_json(found->document), document_json(sent.checked.document));
  EXPECT_EQ(found->version.tag, tag);
  EXPECT_EQ(store().backend().list({Collection::tracks, "", "", 1}).at(0).name,
            sent.checked.document.header.find("name")->json);
}

TEST_F(StoreTest, AListCutsALongNameBetweenCharacters) {
  // Each spelling, with the bytes that it stands for.
  const std::vector<std::pair<std::string, std::size_t>> characters{
      {"a", 1}, {"€", 3}, {"\\\"", 1}, {"\\\\", 1}, {"\\u0001", 1}, {"\\u20ac", 3}, {"\\ud83c\\udfa5", 4}};
  for (const auto& [spelling, bytes] : characters) {
    const auto name_with = [&spelling = spelling](std::size_t count) {
      std::string name = "\"x";
      for (std::size_t i = 0; i < count; ++i) name += spelling;
      return name + '"';
    };
    const std::size_t most = 1023 / bytes;
    for (const std::size_t count : {most, most + 1, 100 * most}) {
      Store::Put named = flat_track("a", 1);
      named.checked.document.header.set("name", name_with(count));
      put(store(), named);
      const Listed item = store().backend().list({Collection::tracks, "", "", 1}).at(0);
      EXPECT_EQ(item.name, name_with(most));
      EXPECT_EQ(item.is_name_truncated, count > most);
    }
    reopen();
    EXPECT_GT(store().get(track("a"))->document.header.find("name")->json.size(), 100'000);
    store().remove(track("a"), {});
    EXPECT_EQ(store().backend().list_deleted({Collection::tracks, "", "", 1}).at(0).document.name,
              name_with(most));
  }
}

TEST_F(StoreTest, ListsGoByBytesAndTakeAnyText) {
  for (const char* id : {"a_b", "a.b", "B", "a", "aB", "a-b", "b"}) put(store(), flat_track(id, 1));
  EXPECT_THAT(listed(store(), "", ""), ElementsAre("B", "a", "a-b", "a.b", "aB", "a_b", "b"));
  EXPECT_THAT(listed(store(), "a_", ""), ElementsAre("a_b"));
  EXPECT_THAT(listed(store(), "a", "a-b", 2), ElementsAre("a.b", "aB"));
  EXPECT_THAT(listed(store(), "", "a\xff"), ElementsAre("b"));
  EXPECT_THAT(listed(store(), "", std::string("a\0z", 3), 1), ElementsAre("a-b"));
  for (const std::string& odd : {std::string("%"), std::string("a\xff"), std::string("a\0", 2)}) {
    EXPECT_THAT(listed(store(), odd, ""), ElementsAre());
    EXPECT_EQ(problem_of([&] { store().get(track(odd)); }), "not_found");
  }
}

TEST_F(StoreTest, ADeleteHidesTheHistoryAndNoTagComesBack) {
  const std::string tag = put(store(), flat_track("a", 1))->version.tag;
  set_key(store(), "a", 0, 2);
  store().remove(track("a"), {});
  EXPECT_EQ(problem_of([&] { store().get(track("a"), 1); }), "not_found");
  const SnapshotPtr again = put(store(), flat_track("a", 1));
  EXPECT_EQ(again->version.revision, 1);
  EXPECT_NE(again->version.tag, tag);
}

TEST_F(StoreTest, AKeyEditWritesInProportionToTheEditHistoryIncluded) {
  constexpr int kEdits = 10;
  put(store(), flat_track("long", 0, 20'000));
  const std::int64_t whole = number(kStoredBytes);
  ASSERT_GT(whole, 300'000);
  for (int i = 1; i <= kEdits; ++i) set_key(store(), "long", i * 1500.5, i);
  EXPECT_LT(number(kStoredBytes) - whole, kEdits * 2 * PageWriter::kPageBytes);
  reopen();
  EXPECT_EQ(value_at(store().get(track("long")), 3001), 2);
  EXPECT_EQ(value_at(store().get(track("long"), 2), 3001), 0);
  EXPECT_EQ(value_at(store().get(track("long"), 2), 1500.5), 1);
}

TEST_F(StoreTest, TheLastHundredRevisionsAreKeptAndNoMore) {
  put(store(), flat_track("a", 1, 600));
  const auto grow_to = [&](int first, int last) {
    for (int revision = first; revision <= last; ++revision) set_key(store(), "a", 0, revision);
  };
  grow_to(2, 110);
  const std::int64_t full = number(kStoredBytes);
  grow_to(111, 130);
  EXPECT_EQ(number(kStoredBytes), full);
  reopen();
  EXPECT_EQ(store().backend().revisions(track("a")).size(), 100);
  EXPECT_EQ(problem_of([&] { store().get(track("a"), 30); }), "revision_not_found");
  EXPECT_EQ(problem_of([&] { store().get(track("a"), 131); }), "revision_not_found");
  for (int revision = 31; revision <= 130; ++revision) {
    const SnapshotPtr past = store().get(track("a"), revision);
    EXPECT_EQ(value_at(past), revision);
    EXPECT_EQ(past->document.keys.size(), 600);
  }
}

TEST_F(StoreTest, ACommitWithOneStaleWriteChangesNothing) {
  put(store(), flat_track("taken", 1));
  const auto creation = [](const std::string& id) {
    return write_of(*next_snapshot(track(id), {}, flat_track(id, 2).checked), {}, nullptr);
  };
  EXPECT_THROW(store().backend().commit(std::array{creation("new"), creation("taken")}), WriteConflict);
  EXPECT_THAT(listed(store(), "", ""), ElementsAre("taken"));
  EXPECT_EQ(store().backend().latest_sequence(), 1);
  EXPECT_EQ(put(store(), flat_track("new", 3))->version.revision, 1);
}

TEST_F(StoreTest, TheChangeLogHasEachWriteInOrder) {
  store().put(std::array{flat_track("a", 1), flat_track("b", 1)});
  set_key(store(), "a", 0, 2);
  store().remove(track("b"), {});
  const auto words = [](const std::vector<Change>& changes) {
    std::string text;
    for (const Change& change : changes) {
      text += std::to_string(change.sequence) + change.address.id + std::to_string(change.revision);
      text.append(kChangeKinds.name_of(change.kind)) += ' ';
    }
    return text;
  };
  EXPECT_EQ(words(*store().feed().after(0, 10)), "1a1created 2b1created 3a2updated 4b1deleted ");
  reopen();
  EXPECT_EQ(store().feed().latest(), 4);
  EXPECT_EQ(words(store().backend().changes_after(1, 2)), "2b1created 3a2updated ");
}

TEST_F(StoreTest, AChangedByteIsReportedNotServed) {
  put(store(), flat_track("a", 1));
  put(store(), flat_track("b", 2));
  // Well-formed keys, but not the ones that were stored.
  run_sql(
      "UPDATE parts SET bytes = (SELECT bytes FROM parts WHERE document = 2 AND keys > 0) WHERE keys > 0");
  reopen();
  EXPECT_EQ(problem_of([&] { store().get(track("a")); }), "storage_damaged");
  EXPECT_EQ(value_at(store().get(track("b"))), 2);
  put(store(), flat_track("a", 3));
  reopen();
  EXPECT_EQ(value_at(store().get(track("a"))), 3);
}

}  // namespace
}  // namespace keyrail
