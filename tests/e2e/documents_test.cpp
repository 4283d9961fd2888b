#include <atomic>
#include <thread>

#include "e2e/served.hpp"

namespace keyrail::test {
namespace {

using testing::HasSubstr;

TEST_F(Served, PostMakesAnIdAndAReplyCanBePutBack) {
  const HttpReply made =
      send("POST", "/v1/tracks",
           R"({"tension": 1, "interpolation": "linear", "keys": [{"value": 1}, {"value": 2}]})");
  ASSERT_EQ(made.status, 201);
  EXPECT_EQ(part(made, "/warnings/0/pointer"), "\"/tension\"");
  const std::string location = *made.header("Location");
  EXPECT_EQ(get(location).header("ETag"), made.header("ETag"));
  EXPECT_EQ(part(send("PUT", location, made.body), "/revision"), "2");
  EXPECT_EQ(outcome(send("POST", "/v1/tracks", made.body)), "409 id_taken");
  EXPECT_EQ(part(send("PUT", "/v1/tracks/copy", made.body), "/id"), "\"copy\"");
  EXPECT_EQ(outcome(send("PUT", "/v1/tracks/a%20b", kLine)), "400 bad_id id");
}

TEST_F(Served, ConditionsGuardEveryWrite) {
  const std::string stale = *get("/v1/tracks/line").header("ETag");
  EXPECT_EQ(get("/v1/tracks/line/samples", {{"If-None-Match", "\"x\", W/" + stale}}).status, 304);
  EXPECT_EQ(
      send("POST", "/v1/tracks/line/keys", R"([{"time": 1, "value": [9, 9]}])", {{"If-Match", stale}}).status,
      200);
  EXPECT_EQ(send("PUT", "/v1/tracks/line", kLine, {{"If-Match", stale}}).status, 412);
  EXPECT_EQ(send("DELETE", "/v1/tracks/line/keys?from=1", "", {{"If-Match", stale}}).status, 412);
  EXPECT_EQ(send("DELETE", "/v1/tracks/line", "", {{"If-Match", stale}}).status, 412);
  EXPECT_EQ(send("PUT", "/v1/tracks/line", kLine, {{"If-None-Match", "*"}}).status, 412);
  EXPECT_EQ(send("PUT", "/v1/tracks/new", kLine, {{"If-Match", "*"}}).status, 412);
  EXPECT_EQ(part(get("/v1/tracks/line"), "/revision"), "2");
}

TEST_F(Served, RevisionsAreReadBelowADocumentToo) {
  ASSERT_EQ(send("POST", "/v1/tracks/line/keys", R"([{"time": 2, "value": [6, 8]}])").status, 200);
  EXPECT_EQ(part(get("/v1/tracks/line/report"), "/length"), "10");
  EXPECT_EQ(part(get("/v1/tracks/line/report?revision=1"), "/length"), "5");
  EXPECT_EQ(part(get("/v1/tracks/line/revisions"), "/items/1/revision"), "1");
  EXPECT_EQ(outcome(get("/v1/tracks/line?revision=3")), "404 revision_not_found");
}

TEST_F(Served, AWindowOfKeysIsThinnedAndHasMargins) {
  std::string keys;
  for (int i = 0; i < 1000; ++i) keys += R"({"value":)" + std::to_string(i) + "},";
  keys.pop_back();
  ASSERT_EQ(send("PUT", "/v1/tracks/long", R"({"name": "n", "keys": [)" + keys + "]}").status, 201);
  const HttpReply window = get("/v1/tracks/long/keys?from=99.5&to=900&limit=3&margin=1");
  EXPECT_EQ(part(window, "/total"), "801");
  EXPECT_EQ(
      part(window, "/keys"),
      R"([{"time":99,"value":99},{"time":100,"value":100},{"time":500,"value":500},{"time":900,"value":900},{"time":901,"value":901}])");
  EXPECT_EQ(part(get("/v1/tracks/long?keys=false"), ""), R"({"id":"long","name":"n","revision":1})");
}

TEST_F(Served, WrongPathsAndMethodsAreExplained) {
  EXPECT_THAT(get("/v1/tracks/line/sample").body, HasSubstr("'/v1/tracks/line/samples'"));
  EXPECT_THAT(get("/tracks/line").body, HasSubstr("'/v1/tracks/line'"));
  const HttpReply refused = send("PATCH", "/v1/tracks/line", "{}");
  EXPECT_EQ(outcome(refused), "405 method_not_allowed");
  EXPECT_EQ(refused.header("Allow"), "GET, HEAD, PUT, DELETE, OPTIONS");
  EXPECT_EQ(outcome(get("/v1/tracks/%ff%00")), "404 not_found");
  EXPECT_EQ(outcome(get("/v1/tracks?prefix=%zz")), "400 bad_url prefix");
}

TEST_F(Served, RacingEditsAreAllKept) {
  std::vector<std::jthread> writers;
  writers.reserve(4);
  std::atomic<int> accepted = 0;
  for (int writer = 0; writer < 4; ++writer) {
    writers.emplace_back([&, writer] {
      for (int i = 0; i < 10; ++i) {
        const std::string key =
            R"([{"value": [0, 0], "time": )" + std::to_string(10 + 10 * writer + i) + "}]";
        accepted += server().request("POST", "/v1/tracks/line/keys", key).status == 200 ? 1 : 0;
      }
    });
  }
  writers.clear();
  EXPECT_EQ(accepted, 40);
  EXPECT_EQ(part(get("/v1/tracks"), "/items/0/keys"), "42");
}

TEST_F(Served, TheListCountsACamerasKeysThroughEdits) {
  send("PUT", "/v1/cameras/shot", R"({"position": {"keys": [{"value": [0, 0, 0]}, {"value": [1, 1, 1]}]},
                                      "fov": {"keys": [{"time": 1, "value": 40}, {"time": 2, "value": 50}]}})");
  const auto count = [&] { return part(get("/v1/cameras"), "/items/0/keys"); };
  EXPECT_EQ(count(), "3");
  send("POST", "/v1/cameras/shot/keys", R"([{"time": 0, "fov": 30}, {"time": 5, "fov": 20}])");
  EXPECT_EQ(count(), "4");
  send("DELETE", "/v1/cameras/shot/keys?from=1&to=2");
  EXPECT_EQ(count(), "2");
}

}  // namespace
}  // namespace keyrail::test
