// ETags, Cache-Control and Keyrail-Sequence, as proxies and upgrades meet them.

#include "e2e/served.hpp"

namespace keyrail::test {
namespace {

using ::testing::HasSubstr;

constexpr const char* kPath = "/v1/tracks/line";

std::string bare_tag(const HttpReply& reply) {
  const std::string etag = reply.header("ETag").value();
  return etag.substr(1, etag.size() - 2);
}

TEST_F(Served, TheTagOfAnyFormOfTheCurrentRevisionAllowsAWrite) {
  send("PUT", kPath, kLine);
  for (const char* form : {"", "/segments", "/samples", "/export?format=csv"}) {
    for (const char* suffix : {"", "-gzip", "-br", "-zstd"}) {
      const std::string etag = "W/\"" + bare_tag(get(kPath + std::string(form))) + suffix + '"';
      SCOPED_TRACE(etag);
      EXPECT_EQ(get(kPath + std::string(form), {{"If-None-Match", etag}}).status, 304);
      EXPECT_EQ(send("PUT", kPath, kLine, {{"If-Match", etag}}).status, 200);
      EXPECT_EQ(send("PUT", kPath, kLine, {{"If-Match", etag}}).status, 412);
    }
  }
  EXPECT_EQ(send("PUT", kPath, kLine, {{"If-Match", bare_tag(get(kPath)) + "-other"}}).status, 412);
}

TEST(Caching, OnlyNumberedRevisionsArePublicAndBehindATokenOnlyOnRequest) {
  const auto policies = [](const Arguments& flags) {
    const TempFolder data;
    const ServerProcess server(data.path(), flags);
    const HeaderList token{{"Authorization", "Bearer secret"}};
    EXPECT_EQ(server.request("PUT", kPath, kLine, token).status, 201);
    std::vector<std::string> found;
    for (const char* query : {"/samples", "/samples?revision=1", "?revision=2"})
      found.push_back(
          server.request("GET", kPath + std::string(query), "", token).header("Cache-Control").value_or(""));
    return found;
  };
  using ::testing::ElementsAre;
  constexpr const char* kPublic = "public, max-age=0, s-maxage=60";
  constexpr const char* kPrivate = "private, no-cache";
  EXPECT_THAT(policies({}), ElementsAre("no-cache", kPublic, "no-cache"));
  EXPECT_THAT(policies({"--token", "secret"}), ElementsAre(kPrivate, kPrivate, kPrivate));
  EXPECT_THAT(policies({"--token", "secret", "--public-cache"}), ElementsAre(kPrivate, kPublic, kPrivate));
}

TEST_F(Served, AReadFromBeyondTheLogIsRefusedButAWriteIsNot) {
  const std::string reached = send("PUT", kPath, kLine).header("Keyrail-Sequence").value();
  EXPECT_EQ(get(kPath, {{"Keyrail-Sequence", reached}}).status, 200);
  const HeaderList beyond{{"Keyrail-Sequence", std::to_string(std::stoll(reached) + 1)}};
  const HttpReply refused = get(kPath, beyond);
  EXPECT_EQ(outcome(refused), "503 sequence_ahead");
  EXPECT_THAT(refused.body, HasSubstr("ends at " + reached));
  EXPECT_EQ(refused.header("Retry-After"), "1");
  EXPECT_EQ(send("PUT", kPath, kLine, beyond).status, 200);
  EXPECT_EQ(get(kPath, beyond).status, 200);
}

}  // namespace
}  // namespace keyrail::test
