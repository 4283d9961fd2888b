#include <gmock/gmock.h>

#include <csignal>

#include "support/server_process.hpp"

namespace keyrail::test {
namespace {

using testing::HasSubstr;
using testing::Not;

std::string wall_at(const std::string& x) {
  return R"({"type":"Mesh","vertices":[[)" + x + ",-1,-1],[" + x + ",1,-1],[" + x +
         R"(,0,1]],"faces":[[0,1,2]]})";
}

constexpr std::string_view kDolly = R"({"keys":[{"position":[-1,0,0]},{"position":[1,0,0]}]})";

class SurfaceRoutes : public testing::Test {
 protected:
  void SetUp() override { ASSERT_EQ(server.request("PUT", "/v1/surfaces/wall", wall_at("0")).status, 201); }

  [[nodiscard]] std::string get(const std::string& below) const {
    return server.request("GET", "/v1/surfaces" + below).body;
  }

  TempFolder folder;
  ServerProcess server{folder.path()};
};

TEST_F(SurfaceRoutes, StoreListAndReopen) {
  EXPECT_THAT(get(""), HasSubstr(R"("type":"mesh","vertices":3,"faces":1)"));
  EXPECT_EQ(server.request("PUT", "/v1/surfaces/wall", get("/wall")).status, 200);
  EXPECT_EQ(server.request("POST", "/v1/surfaces/wall/keys", "[]").status, 404);
  const std::string mesh = get("/wall/mesh");
  EXPECT_THAT(mesh, HasSubstr(R"("normals":[[1,0,0],[1,0,0],[1,0,0]],"faces":[[0,1,2]]})"));
  server.stop(SIGTERM);
  EXPECT_EQ(ServerProcess(folder.path()).request("GET", "/v1/surfaces/wall/mesh").body, mesh);
}

TEST_F(SurfaceRoutes, ReportFollowsBothDocuments) {
  const std::string report = "/v1/cameras/dolly/report?surface=wall";
  ASSERT_EQ(server.request("PUT", "/v1/cameras/dolly", kDolly).status, 201);
  const HttpReply hit = server.request("GET", report);
  EXPECT_THAT(hit.body, HasSubstr(R"("code":"collision")"));
  EXPECT_THAT(server.request("POST", "/v1/report/camera?surface=wall", kDolly).body,
              HasSubstr(R"("code":"collision")"));
  const HeaderList unchanged{{"If-None-Match", hit.header("ETag").value()}};
  EXPECT_EQ(server.request("GET", report, "", unchanged).status, 304);

  ASSERT_EQ(server.request("PUT", "/v1/surfaces/wall", wall_at("3")).status, 200);
  const HttpReply clear = server.request("GET", report, "", unchanged);
  EXPECT_THAT(clear.body, HasSubstr(R"("clearance":{"time":1,"gap":2,"position":[1,0,0],"point":[3,0,0])"));
  EXPECT_THAT(clear.body, Not(HasSubstr("collision")));
  EXPECT_EQ(server.request("GET", report + "s").status, 404);
}

TEST_F(SurfaceRoutes, GiveBothTables) {
  EXPECT_THAT(get("/wall/topology?table=half-edge"),
              HasSubstr(R"("table":[{"origin":0,"face":0,"edge":0,"next":1,"previous":2,"twin":null},)"));
  EXPECT_THAT(get("/wall/topology?table=winged_edge"),
              HasSubstr(R"({"start":0,"end":1,"left_face":0,"right_face":null,)"));
}

TEST_F(SurfaceRoutes, NameTheParameterAtFault) {
  ASSERT_EQ(server.request("PUT", "/v1/surfaces/sheet", R"({"type":"polynomial","x":[[0],[1]],"y":[[0,1]]})")
                .status,
            201);
  for (const auto& [target, parameter] : std::vector<std::pair<std::string, std::string>>{
           {"/wall/mesh?levels=30&scheme=loop", "levels"},
           {"/wall/mesh?levels=1", "levels"},
           {"/wall/mesh?resolution=4", "resolution"},
           {"/wall/samples?uv=0,0", "uv"},
           {"/wall/topology?face=1", "face"},
           {"/wall/export?format=usda", "format"},
           {"/sheet/topology?resolution=1000000000", "resolution"},
           {"/sheet/mesh?resolution=2&tolerance=1", "tolerance"},
           {"/sheet/samples?uv=0.5", "uv"},
           {"/sheet/samples?uv=0.5,1.5", "uv"},
           {"/sheet/samples?uv=0,0&patch=1", "patch"},
       }) {
    EXPECT_THAT(get(target),
                testing::AllOf(HasSubstr(R"("status":400)"), HasSubstr(R"("parameter":")" + parameter)))
        << target;
  }
}

}  // namespace
}  // namespace keyrail::test
