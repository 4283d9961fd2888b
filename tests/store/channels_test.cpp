// The pages of a camera's channels.

#include <random>

#include "model/read.hpp"
#include "store/fixture.hpp"

namespace keyrail {
namespace {

constexpr const char* kCurrentParts = "SELECT count(*) FROM parts WHERE died = 0";

/// Each page as its channel, start, count and bytes.
std::string spelled(const PagesByChannel& channels) {
  std::string text;
  for (const auto& [channel, pages] : channels) {
    for (const KeyPagePtr& page : pages)
      text += channel + std::to_string(page->start) + std::to_string(page->count) + page->bytes;
  }
  return text;
}

/// The backend does not compile what it stores, so any document can carry these pages.
Store::Put carrying(const PagesByChannel& channels) {
  Store::Put result = flat_track("a", 0);
  Document& document = result.checked.document;
  document.keys = {};
  for (const auto& [channel, pages] : channels)
    (channel.empty() ? document.keys : document.channel_keys[channel]).pages = pages;
  return result;
}

/// A page of one key, which carries any text as its ease.
KeyPagePtr page_at(double start, const std::string& text) {
  Key key;
  key.set_number(KeyField::time, start);
  key.set_ease(text);
  KeyPage page{start, 1};
  key.pack(page.bytes);
  return std::make_shared<const KeyPage>(std::move(page));
}

TEST_F(StoreTest, EveryRevisionHasItsOwnPagesOfEachChannel) {
  std::mt19937 random(5);
  std::vector<PagesByChannel> revisions(40);
  for (PagesByChannel& channels : revisions) {
    // Few starts and few contents, so that pages often stay, and often start with those of other channels.
    for (const char* channel : {"", "fov", "position"}) {
      for (int start = 0; start < 3; ++start) {
        if (random() % 2 == 0) channels[channel].push_back(page_at(start, std::to_string(random() % 2)));
      }
    }
    put(store(), carrying(channels));
  }
  for (std::size_t i = 0; i < revisions.size(); ++i)
    EXPECT_EQ(spelled(store().backend().load(track("a"), i + 1)->pages), spelled(revisions[i])) << i;
}

TEST_F(StoreTest, AChangeToOneChannelStoresOnlyItsChangedPage) {
  PagesByChannel channels{{"fov", {page_at(0, "a"), page_at(1, "b")}}, {"roll", {page_at(1, "b")}}};
  put(store(), carrying(channels));
  channels["fov"][1] = page_at(1, "c");
  put(store(), carrying(channels));
  EXPECT_EQ(number("SELECT count(*) FROM parts WHERE born = 2"), 1);
  EXPECT_EQ(number(kCurrentParts), 4);
}

TEST_F(StoreTest, TheCacheCountsThePagesOfChannels) {
  put(store(), carrying({{"fov", {page_at(0, std::string(100'000, 'x'))}}}));
  EXPECT_GT(store().cache().usage().bytes, 100'000);
}

/// Stores a document whose header is this text, as an earlier release may have.
void store_header(Store& store, const Address& address, const std::string& header) {
  Write write{Write::Kind::replace, address, "", {1, new_tag(), 0, "{}"}, header};
  store.backend().commit({&write, 1});
  store.catch_up();
}

TEST_F(StoreTest, ACameraWithItsChannelsKeysInItsHeaderSurvivesAChange) {
  const Address shot{Collection::cameras, "shot"};
  const auto camera = [](const std::string& fov) {
    return R"({"position":{"keys":[{"time":0,"value":[0,0,0]},{"time":1,"value":[1,2,3]}]},)"
           R"("fov":{"keys":[{"time":0,"value":)" +
           fov + "}]}}";
  };
  store_header(store(), shot, camera("30"));
  EXPECT_EQ(document_json(store().get(shot)->document), camera("30"));
  put(store(), {shot.id, read_document(Collection::cameras, camera("40"), {})});
  reopen();
  EXPECT_EQ(document_json(store().get(shot)->document), camera("40"));
  EXPECT_EQ(document_json(store().get(shot, 1)->document), camera("30"));
}

TEST_F(StoreTest, ARevisionThatLoadingRearrangedIsFollowedByAWholeOne) {
  const Address shot{Collection::cameras, "shot"};
  store_header(store(), shot, R"({"id":"shot","position":[1,2,3]})");  // Loading takes the id out.
  EXPECT_FALSE(store().get(shot)->matches_storage);
  store().revert(shot, 1, {});
  EXPECT_EQ(store().backend().load(shot, 2)->header, R"({"position":[1,2,3]})");
  EXPECT_EQ(number(kCurrentParts), 1);
  reopen();
  EXPECT_TRUE(store().get(shot)->matches_storage);
}

}  // namespace
}  // namespace keyrail
