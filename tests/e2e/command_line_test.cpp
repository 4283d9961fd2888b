#include <csignal>

#include "e2e/served.hpp"

namespace keyrail::test {
namespace {

using testing::HasSubstr;

/// "status: output errors".
std::string run(const Arguments& arguments, const Arguments& environment = {}) {
  Process process(arguments, environment);
  const int status = process.wait();
  return std::to_string(status) + ": " + process.output() + process.errors();
}

TEST(CommandLine, SamplesAFileWithNoServer) {
  const TempFolder folder;
  EXPECT_EQ(run({"sample", folder.write("line.json", kLine), "--fps", "1", "--format", "csv"}),
            "0: time,value_x,value_y\n0,0,0\n1,1.5,2\n2,3,4\n");
  EXPECT_EQ(run({"sample", folder.write("shot.json", kShot), "--at", "2", "--fields", "position", "--space",
                 "blender"}),
            "0: {\"time\":[2],\"position\":[[0,-8,3]]}\n");
}

TEST(CommandLine, FaultsNameTheirPlace) {
  const TempFolder folder;
  EXPECT_THAT(run({"sample", folder.write("bad.json", R"({"keys": [{"valeu": 1}]})")}),
              testing::AllOf(HasSubstr("1: keyrail: "), HasSubstr("/keys/0/valeu")));
  EXPECT_THAT(run({"sample", folder.write("line.json", kLine), "--fps", "0"}),
              HasSubstr("1: keyrail: --fps: "));
  EXPECT_THAT(run({"sample", (folder.path() / "gone.json").string()}), HasSubstr("gone.json: No such file"));
  EXPECT_THAT(run({"serve"}, {"KEYRAIL_PORT=many"}), testing::AllOf(HasSubstr("2: "), HasSubstr("'many'")));
  EXPECT_THAT(run({"--version"}), testing::MatchesRegex("0: keyrail [0-9.]+\n"));
  EXPECT_THAT(run({"serve", "--help"}), HasSubstr("KEYRAIL_CORS_ORIGIN"));
}

TEST(CommandLine, AServerSaysWhereItIsDrainsAndKeepsItsData) {
  const TempFolder data;
  ServerProcess first(data.path());
  const std::string port = std::to_string(first.port());
  EXPECT_THAT(first.output(),
              testing::AllOf(HasSubstr("http://127.0.0.1:" + port), HasSubstr(data.path().string())));
  EXPECT_EQ(run({"health"}, {"KEYRAIL_PORT=" + port}), "0: ok\n");
  const HttpReply stored = first.request("PUT", "/v1/cameras/shot", kShot);
  const std::string samples = first.request("GET", "/v1/cameras/shot/samples").body;
  EXPECT_EQ(first.stop(SIGTERM), 0);
  EXPECT_THAT(run({"health", "--port", port}), HasSubstr("1: keyrail: No healthy server"));

  const ServerProcess second(data.path());
  const HttpReply again = second.request("GET", "/v1/cameras/shot/samples");
  EXPECT_EQ(again.body, samples);
  EXPECT_EQ(again.header("ETag"), stored.header("ETag"));
}

TEST(CommandLine, LimitsAreFlags) {
  const TempFolder data;
  const ServerProcess server(data.path(), {"--max-keys", "1", "--max-body-mb", "1"});
  EXPECT_EQ(outcome(server.request("PUT", "/v1/tracks/a", kLine)), "422 too_many_keys /keys");
  EXPECT_EQ(outcome(server.request("PUT", "/v1/tracks/a", std::string(1'100'000, ' '))),
            "413 body_too_large");
}

}  // namespace
}  // namespace keyrail::test
