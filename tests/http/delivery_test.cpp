// Which replies are kept, and for how long. tests/delivery checks what a client sees of that.

#include "api/delivery.hpp"

#include <gmock/gmock.h>

#include "api/replies.hpp"
#include "store/sql/databases.hpp"
#include "store/sql/sql_backend.hpp"
#include "support/server_process.hpp"

namespace keyrail {
namespace {

class Delivery : public ::testing::Test {
 protected:
  static constexpr std::size_t kBodyBytes = 30'000;

  /// Whether the route had to make the body.
  bool makes(std::string_view target, const std::string& tag, std::size_t bytes = kBodyBytes,
             http::Lane lane = http::Lane::analysis) {
    http::Request request{.method = "GET", .target = target};
    Call call{request, store_, limits_, Collection::tracks, "", Query(""), lane};
    const std::string body = std::string(bytes, ' ') + tag;
    bool has_made = false;
    const http::Reply reply = deliver(call, cache_, [&] {
      return tagged_reply(call, tag, [&] {
        has_made = true;
        return http::Reply{200, kJson, {}, body};
      });
    });
    EXPECT_TRUE(reply.status == 200 && reply.body == body);
    EXPECT_TRUE(request.headers.empty());
    EXPECT_LE(cache_.bytes(), kBudget);
    return has_made;
  }

 private:
  static constexpr std::size_t kBudget = 100'000;
  test::TempFolder folder_;
  Store store_{backend_on(sql::open_sqlite(folder_.path() / sql::kDataFile))};
  Limits limits_;
  ReplyCache cache_{kBudget};
};

TEST_F(Delivery, AnAnalysisIsMadeOnceForEachTag) {
  EXPECT_TRUE(makes("/a", "first"));
  EXPECT_FALSE(makes("/a", "first"));
  EXPECT_TRUE(makes("/a?other", "first"));
  EXPECT_TRUE(makes("/a", "second"));
  EXPECT_FALSE(makes("/a", "second"));
}

TEST_F(Delivery, TheLeastRecentlyUsedReplyMakesRoom) {
  for (const char* target : {"/a", "/b", "/c", "/a", "/d"}) makes(target, "tag");
  EXPECT_FALSE(makes("/a", "tag"));
  EXPECT_FALSE(makes("/c", "tag"));
  EXPECT_TRUE(makes("/b", "tag"));
}

TEST_F(Delivery, HugeRepliesAndQuickOnesAreNotKept) {
  for (int round = 0; round < 2; ++round) {
    EXPECT_TRUE(makes("/huge", "tag", 2 * kBodyBytes));
    EXPECT_TRUE(makes("/quick", "tag", kBodyBytes, http::Lane::compute));
  }
}

}  // namespace
}  // namespace keyrail
