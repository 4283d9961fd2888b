// Deleting, restoring and purging, as a client sees them.

#include "e2e/served.hpp"

namespace keyrail::test {
namespace {

using testing::HasSubstr;

TEST_F(Served, ADeletedDocumentOfAnyCollectionComesBackAsItWas) {
  ASSERT_EQ(send("PUT", "/v1/surfaces/flat",
                 R"({"type": "polynomial", "x": [[0], [1]], "y": [[0, 1]], "z": [[0]]})")
                .status,
            201);
  for (const std::string path : {"/v1/tracks/line", "/v1/cameras/shot", "/v1/surfaces/flat"}) {
    const std::string deleted = path.substr(0, path.rfind('/')) + "?deleted=true";
    const HttpReply before = get(path);
    EXPECT_EQ(part(get(deleted), "/items"), "[]");
    ASSERT_EQ(send("DELETE", path).status, 204);
    EXPECT_EQ(outcome(get(path)), "404 not_found");
    EXPECT_EQ(outcome(send("DELETE", path)), "404 not_found");
    EXPECT_EQ(outcome(send("POST", path + "/restore?revision=1")), "404 not_found");
    EXPECT_EQ(part(get(deleted), "/items/0/id"), part(before, "/id"));
    EXPECT_GT(part(get(deleted), "/items/0/expires"), part(get(deleted), "/items/0/deleted"));

    const HttpReply restored = send("POST", path + "/restore");
    EXPECT_EQ(restored.status, 200);
    EXPECT_EQ(restored.body, before.body);
    EXPECT_EQ(restored.header("ETag"), get(path).header("ETag"));
    EXPECT_NE(restored.header("ETag"), before.header("ETag"));
    EXPECT_EQ(outcome(send("POST", path + "/restore")), "409 id_taken");
  }
}

TEST_F(Served, TheErrorForAnIdInUseLeadsToTheDeletedDocument) {
  const std::string original = get("/v1/tracks/line").body;
  ASSERT_EQ(send("DELETE", "/v1/tracks/line").status, 204);
  const std::string list_tag = *get("/v1/tracks?deleted=true").header("ETag");
  ASSERT_EQ(send("PUT", "/v1/tracks/line", R"({"keys": [{"value": 1}]})").status, 201);
  EXPECT_THAT(send("POST", "/v1/tracks/line/restore").body,
              HasSubstr("POST /v1/tracks/line/restore?deletion=3."));
  ASSERT_EQ(send("DELETE", "/v1/tracks/line").status, 204);

  EXPECT_EQ(part(get("/v1/tracks?deleted=true", {{"If-None-Match", list_tag}}), "/items/0/earlier_deletions"),
            "1");
  EXPECT_EQ(part(get("/v1/tracks/line/deletions?limit=1"), "/next"), "5");
  const HttpReply last_page = get("/v1/tracks/line/deletions?limit=1&after=5");
  EXPECT_EQ(part(last_page, "/items/0/deletion"), "3");
  EXPECT_EQ(part(last_page, "/next"), "null");
  EXPECT_EQ(outcome(send("POST", "/v1/tracks/line/restore?deletion=3&revision=1")),
            "400 conflicting_parameters revision");
  EXPECT_EQ(send("POST", "/v1/tracks/line/restore?deletion=3").body, original);
}

TEST_F(Served, ConditionsGuardRestoringAndPurging) {
  const HeaderList stale{{"If-Match", *get("/v1/tracks/line").header("ETag")}};
  const HttpReply reverted = send("POST", "/v1/tracks/line/restore?revision=1", "", stale);
  EXPECT_EQ(part(reverted, "/revision"), "2");
  EXPECT_EQ(send("POST", "/v1/tracks/line/restore?revision=1", "", stale).status, 412);
  EXPECT_EQ(send("DELETE", "/v1/tracks/line?purge=true", "", stale).status, 412);

  ASSERT_EQ(send("DELETE", "/v1/tracks/line?purge=false").status, 204);
  EXPECT_EQ(send("POST", "/v1/tracks/line/restore", "", stale).status, 412);
  EXPECT_EQ(send("DELETE", "/v1/tracks/line?purge=true", "", stale).status, 412);
  EXPECT_EQ(send("POST", "/v1/tracks/line/restore", "", {{"If-Match", *reverted.header("ETag")}}).status,
            200);
  ASSERT_EQ(send("DELETE", "/v1/tracks/line").status, 204);
  EXPECT_EQ(send("POST", "/v1/tracks/line/restore", "", {{"If-None-Match", "*"}}).status, 200);

  ASSERT_EQ(send("DELETE", "/v1/tracks/line").status, 204);
  EXPECT_EQ(send("DELETE", "/v1/tracks/line?purge=true").status, 204);
  EXPECT_EQ(outcome(send("POST", "/v1/tracks/line/restore")), "404 not_found");
}

}  // namespace
}  // namespace keyrail::test
