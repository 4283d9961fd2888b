#include <csignal>

#include "e2e/served.hpp"

namespace keyrail::test {
namespace {

HeaderList bearer(const std::string& token) { return {{"Authorization", "Bearer " + token}}; }

TEST(Access, TokensGuardAllOfTheApiAndStayOutOfTheLog) {
  const TempFolder data;
  ServerProcess server(data.path(), {"--token", "write-secret", "--log-level", "debug"},
                       {"KEYRAIL_READ_TOKEN=read-secret"});
  const HttpReply bare = server.request("GET", "/v1/tracks");
  EXPECT_EQ(outcome(bare), "401 token_missing");
  EXPECT_EQ(bare.header("WWW-Authenticate"), "Bearer");
  EXPECT_EQ(outcome(server.request("GET", "/v1/nowhere")), "401 token_missing");
  EXPECT_EQ(outcome(server.request("GET", "/v1/tracks", "", bearer("write-secretwrite-secret"))),
            "401 token_wrong");
  EXPECT_EQ(outcome(server.request("PUT", "/v1/tracks/a", kLine, bearer("read-secret"))), "403 read_only");
  EXPECT_EQ(outcome(server.request("POST", "/v1/sample/track", kLine, bearer("read-secret"))), "200");
  EXPECT_EQ(outcome(server.request("PUT", "/v1/tracks/a", kLine, bearer("write-secret"))), "201");
  EXPECT_EQ(outcome(server.request("GET", "/healthz", "", {{"Host", "studio.example"}})), "200");
  EXPECT_EQ(outcome(server.request("OPTIONS", "/v1/tracks")), "204");
  EXPECT_EQ(server.stop(SIGTERM), 0);
  EXPECT_THAT(server.errors(), testing::HasSubstr("/v1/tracks/a"));
  EXPECT_THAT(server.errors() + server.output(), testing::Not(testing::HasSubstr("secret")));
}

TEST(Access, WithNoTokenOnlyThisMachinesPagesMayCall) {
  const TempFolder data;
  const ServerProcess server(data.path(), {"--cors-origin", "https://tools.example"});
  const auto with = [&](const char* name, const char* value) {
    return outcome(server.request("GET", "/v1/tracks", "", {{name, value}}));
  };
  for (const char* host : {"localhost", "LOCALHOST:80", "127.0.0.2:7420", "[::1]:1", "app.localhost"})
    EXPECT_EQ(with("Host", host), "200") << host;
  for (const char* host :
       {"site.example", "127.0.0.1.site.example", "localhost.site.example", "localhost:1@site.example"}) {
    EXPECT_EQ(with("Host", host), "403 forbidden_host") << host;
  }
  for (const char* origin : {"http://localhost:5173", "https://tools.example"})
    EXPECT_EQ(with("Origin", origin), "200") << origin;
  for (const char* origin : {"null", "https://site.example", "https://tools.example.org"})
    EXPECT_EQ(with("Origin", origin), "403 forbidden_origin") << origin;
  EXPECT_EQ(server.request("POST", "/v1/tracks", kLine, {{"Origin", "https://site.example"}}).status, 403);
  EXPECT_EQ(part(server.request("GET", "/v1/tracks"), "/items"), "[]");
}

TEST(Access, AnotherSiteCannotMakeABrowserCallButCanLinkToTheEditor) {
  const TempFolder data;
  const ServerProcess server(data.path(), {"--cors-origin", "https://tools.example"});
  const auto from_another_site = [&](const char* path, HeaderList headers = {}) {
    headers.emplace_back("Sec-Fetch-Site", "cross-site");
    return outcome(server.request("GET", path, "", headers));
  };
  for (const char* path : {"/v1/tracks", "/v1/events", "/v1/nowhere", "/metrics"})
    EXPECT_EQ(from_another_site(path), "403 forbidden_origin") << path;
  EXPECT_EQ(from_another_site("/v1/tracks", {{"Referer", "https://site.example/localhost"}}),
            "403 forbidden_origin");
  EXPECT_EQ(from_another_site("/", {{"Sec-Fetch-Mode", "navigate"}}), "200");
  EXPECT_EQ(from_another_site("/v1/tracks", {{"Origin", "http://localhost:5173"}}), "200");
  EXPECT_EQ(from_another_site("/v1/tracks", {{"Referer", "https://tools.example/page"}}), "200");
  for (const char* site : {"none", "same-origin", "same-site"})
    EXPECT_EQ(server.request("GET", "/v1/tracks", "", {{"Sec-Fetch-Site", site}}).status, 200) << site;
}

TEST(Access, AnOpenServerWarnsOnceOfAProxy) {
  const auto log_after_forwarding = [](const Arguments& flags) {
    const TempFolder data;
    ServerProcess server(data.path(), flags, {"KEYRAIL_ALLOWED_HOST=a.example,b.example"});
    EXPECT_EQ(server.request("GET", "/healthz", "", {{"Host", "b.example:443"}}).status, 200);
    EXPECT_EQ(server.errors(), "");
    for (const char* name : {"x-forwarded-for", "Forwarded"})
      EXPECT_EQ(server.request("GET", "/healthz", "", {{name, "192.0.2.1"}}).status, 200);
    return server.errors();
  };
  const std::string log = log_after_forwarding({});
  EXPECT_THAT(log, testing::HasSubstr("forwarded by a proxy"));
  EXPECT_EQ(log.find("forwarded"), log.rfind("forwarded"));
  EXPECT_EQ(log_after_forwarding({"--token", "secret"}), "");
}

TEST_F(Served, APreflightAllowsOurHeadersAndRepliesExposeThem) {
  const HeaderList origin{{"Origin", "http://localhost:5173"}};
  const HttpReply preflight = send("OPTIONS", "/v1/tracks/line", "", origin);
  EXPECT_EQ(preflight.status, 204);
  EXPECT_EQ(preflight.header("Access-Control-Allow-Origin"), "http://localhost:5173");
  EXPECT_THAT(*preflight.header("Access-Control-Allow-Headers"), testing::HasSubstr("If-Match"));
  EXPECT_THAT(*get("/v1/tracks/gone", origin).header("Access-Control-Expose-Headers"),
              testing::HasSubstr("Keyrail-Columns"));
}

}  // namespace
}  // namespace keyrail::test
