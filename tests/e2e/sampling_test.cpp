#include <cstring>

#include "e2e/served.hpp"

namespace keyrail::test {
namespace {

using testing::HasSubstr;
using testing::Not;

template <class Number>
std::vector<Number> numbers_in(const HttpReply& reply) {
  std::vector<Number> numbers(reply.body.size() / sizeof(Number));
  std::memcpy(numbers.data(), reply.body.data(), reply.body.size());
  return numbers;
}

TEST_F(Served, TheFourFormatsAgree) {
  const std::string url = "/v1/tracks/line/samples?at=1,2e%2B0&fields=speed,value";
  EXPECT_EQ(
      get(url).body,
      "{\"id\":\"line\",\"revision\":1,\"time\":[1,2],\"speed\":[2.5,2.5],\"value\":[[1.5,2],[3,4]]}\n");
  EXPECT_EQ(get(url + "&format=CSV&precision=1").body,
            "time,speed,value_x,value_y\n1.0,2.5,1.5,2.0\n2.0,2.5,3.0,4.0\n");
  EXPECT_EQ(numbers_in<double>(get(url + "&format=f64")),
            (std::vector<double>{1, 2.5, 1.5, 2, 2, 2.5, 3, 4}));
  const HttpReply narrow = get(url + "&format=f32");
  EXPECT_EQ(numbers_in<float>(narrow), (std::vector<float>{1, 2.5, 1.5, 2, 2, 2.5, 3, 4}));
  EXPECT_EQ(narrow.header("Keyrail-Columns"), "time,speed,value_x,value_y");
}

TEST_F(Served, AcceptChoosesTheFormatAndItsOwnTag) {
  const HttpReply csv =
      get("/v1/tracks/line/samples?count=1", {{"Accept", "application/json;q=0.5, text/csv"}});
  EXPECT_EQ(csv.body, "time,value_x,value_y\n0,0,0\n");
  EXPECT_EQ(csv.header("Vary"), "Accept");
  EXPECT_EQ(get("/v1/tracks/line/samples?count=1", {{"If-None-Match", *csv.header("ETag")}}).status, 200);
  EXPECT_EQ(send("DELETE", "/v1/tracks/line", "", {{"If-Match", *csv.header("ETag")}}).status, 204);
}

TEST_F(Served, AStreamedGridHasTheBitsOfSingleTimes) {
  const HttpReply grid = get("/v1/cameras/shot/samples?count=40001&format=f64");
  EXPECT_EQ(grid.header("Transfer-Encoding"), "chunked");
  const std::vector<double> rows = numbers_in<double>(grid);
  ASSERT_EQ(rows.size(), 40'001U * 9);
  const nlohmann::json text = nlohmann::json::parse(get("/v1/cameras/shot/samples?count=40001").body);
  for (const std::size_t i : {0, 777, 16'000, 39'999, 40'000}) {
    const std::vector<double> single =
        numbers_in<double>(get("/v1/cameras/shot/samples?format=f64&at=" + text["time"][i].dump()));
    for (const std::size_t c : {0, 1, 2, 3, 8}) EXPECT_EQ(single[c], rows[9 * i + c]);
    EXPECT_EQ(std::abs(single[7]), std::abs(rows[9 * i + 7]));
    EXPECT_EQ(text["rotation"][i][3].get<double>(), rows[9 * i + 7]);
  }
}

TEST_F(Served, ConsecutiveRotationsAndAnglesDoNotJump) {
  const std::string orbit =
      R"({"closed": true, "target": [0, 0, 0], "keys": [{"position": [5, 1, 0]}, {"position": [0, 1, 5]}, {"position": [-5, 1, 0]}, {"position": [0, 1, -5]}]})";
  const nlohmann::json samples = nlohmann::json::parse(
      send("POST", "/v1/sample/camera?to=8&count=900&fields=rotation,euler&euler_order=zxy", orbit).body);
  for (std::size_t i = 1; i < 900; ++i) {
    for (std::size_t c = 0; c < 3; ++c) {
      ASSERT_NEAR(samples["rotation"][i][c].get<double>(), samples["rotation"][i - 1][c].get<double>(), 0.02);
      ASSERT_NEAR(samples["euler"][i][c].get<double>(), samples["euler"][i - 1][c].get<double>(), 2);
    }
  }
}

TEST_F(Served, DistanceIsInTheUnitsOfTheSpaceAskedFor) {
  const HttpReply metres = get("/v1/cameras/shot/samples?by=distance&at=3&fields=distance");
  const HttpReply centimetres =
      get("/v1/cameras/shot/samples?by=distance&at=300&fields=distance&space=unreal");
  EXPECT_EQ(part(metres, "/time"), part(centimetres, "/time"));
  EXPECT_NEAR(std::stod(part(centimetres, "/distance/0")), 300, 1e-7);
}

TEST_F(Served, BadQueriesNameTheirParameter) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"at=", "400 bad_parameter at"},
      {"at=1,inf", "400 bad_parameter at"},
      {"at=1&at=2", "400 bad_parameter at"},
      {"at=1&from=0", "400 conflicting_parameters from"},
      {"count=2.5", "400 bad_parameter count"},
      {"count=16000000", "400 reply_too_large count"},
      {"from=9", "400 bad_parameter from"},
      {"from=1&to=0", "400 bad_parameter to"},
      {"fps=24&by=distance", "400 conflicting_parameters fps"},
      {"format=xml", "400 unknown_choice format"},
      {"precision=99", "400 bad_parameter precision"},
      {"fields=value,value", "400 bad_parameter fields"},
      {"space=unity", "400 unknown_parameter space"},
      {"tolerance=0", "400 bad_parameter tolerance"},
      {"tolerance=1e-300", "400 too_much tolerance"},
      {"from=-1e308&to=1e308&count=3", "200"},
      {"count=1&from=9", "200"},
      {"", "200"}};
  for (const auto& [query, wanted] : cases)
    EXPECT_EQ(outcome(get("/v1/tracks/line/samples?" + query)), wanted) << query;
}

TEST_F(Served, OverflowIsRefusedBeforeAnythingIsSent) {
  const std::string ramp = R"({"after": "linear", "keys": [{"value": 0}, {"value": 1e30}]})";
  EXPECT_EQ(outcome(send("POST", "/v1/sample/track?at=1e300", ramp)), "400 overflow");
  EXPECT_EQ(outcome(send("POST", "/v1/sample/track?to=1e9&count=500000&format=f32", ramp)),
            "400 overflow format");
  EXPECT_EQ(outcome(send("POST", "/v1/sample/track?to=2e278&count=500000", ramp)), "400 overflow");
}

TEST_F(Served, ManyAreSampledByIdOrPrefix) {
  const HttpReply both =
      get("/v1/samples?tracks=line,line&cameras=shot&at=2&fields=speed&camera_fields=position");
  EXPECT_EQ(both.body, R"({"tracks":{"line":{"id":"line","revision":1,"time":[2],"speed":[2.5]}},)"
                       R"("cameras":{"shot":{"id":"shot","revision":1,"time":[2],"position":[[0,3,8]]}}})"
                       "\n");
  EXPECT_EQ(part(get("/v1/samples?prefix=sh&count=20000"), "/cameras/shot/fov/19999"), "30");
  EXPECT_EQ(get("/v1/samples?prefix=none").body, "{\"tracks\":{},\"cameras\":{}}\n");
  EXPECT_EQ(outcome(get("/v1/samples?tracks=line,gone")), "404 not_found");
  EXPECT_EQ(outcome(get("/v1/samples?prefix=&count=1500000")), "400 reply_too_large count");
}

TEST_F(Served, AFrameOfManyTracksIsWhatTheirTablesGive) {
  ASSERT_EQ(send("PUT", "/v1/tracks/number", R"({"ease": "in-sine", "keys": [{"value": 1}, {"value": -2}]})")
                .status,
            201);
  for (const std::string time : {"-1", "0.3", "1e-9", "2"}) {
    const std::string url = "/v1/samples?tracks=number,line&at=" + time;
    EXPECT_EQ(get(url).body, get(url + "&fields=value").body);
  }
}

TEST_F(Served, APlotShowsANameAsText) {
  ASSERT_EQ(send("PUT", "/v1/tracks/named", R"({"name": "<script>&\u0000", "keys": [{"value": 1}]})").status,
            201);
  const HttpReply picture = get("/v1/tracks/named/plot");
  EXPECT_EQ(picture.header("Content-Type"), "image/svg+xml");
  EXPECT_THAT(picture.body, testing::AllOf(HasSubstr("&#60;script&#62;&#38;\xEF\xBF\xBD<"),
                                           Not(HasSubstr("<script")), Not(HasSubstr("nan"))));
  EXPECT_THAT(get("/v1/cameras/shot/plot").body,
              testing::AllOf(HasSubstr("Top (x, z)"), HasSubstr("polygons c3")));
}

}  // namespace
}  // namespace keyrail::test
