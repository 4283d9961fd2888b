// The API without a network: which thread a request runs on, and what it is charged for.

#include "api/service.hpp"

#include <gmock/gmock.h>

#include <string>
#include <vector>

#include "memory/allocation_meter.hpp"
#include "model/read.hpp"
#include "store/footprint.hpp"
#include "store/sql/databases.hpp"
#include "store/sql/sql_backend.hpp"
#include "support/server_process.hpp"

namespace keyrail {
namespace {

constexpr std::ptrdiff_t kMiB = 1 << 20;

/// The JSON array of `count` items, each `pattern` with # replaced by its index and @ by a number that jumps.
std::string array_of(int count, std::string_view pattern) {
  std::string text = "[";
  for (int i = 0; i < count; ++i) {
    for (const char c : pattern) {
      if (c == '#' || c == '@') {
        text += std::to_string(c == '#' ? i : i * i % 7);
      } else {
        text += c;
      }
    }
    text += i + 1 < count ? ',' : ']';
  }
  return text;
}

class ServiceTest : public ::testing::Test {
 protected:
  void put(Collection collection, const std::string& text) {
    const Store::Put put{"a", read_document(collection, text, {})};
    store_.put({&put, 1});
  }

  /// Answers a GET as the server would, and says whether it needed a worker.
  bool needs_worker(const std::string& target) {
    http::Request request{.method = "GET", .target = target};
    http::Outcome outcome = service_.handle(request);
    const auto* job = std::get_if<http::Job>(&outcome);
    http::Reply reply = job != nullptr ? job->run() : std::move(std::get<http::Reply>(outcome));
    EXPECT_EQ(reply.status, 200) << reply.body;
    return job != nullptr;
  }

 private:
  test::TempFolder folder_;
  Store store_{backend_on(sql::open_sqlite(folder_.path() / sql::kDataFile))};
  Service service_{store_, {}, {}};
};

// A network thread that built one of these tables, or waited for the worker that does, would hold up every
// connection on it.
TEST_F(ServiceTest, OnlyWorkersBuildTables) {
  put(Collection::cameras, R"({"target": [0, 0, 0], "interpolation": "linear", "keys": [
      {"time": 0, "position": [-1, 5, 0]}, {"time": 2, "position": [1, 5, 0]}]})");
  EXPECT_FALSE(needs_worker("/v1/cameras/a/samples?at=0"));
  EXPECT_TRUE(needs_worker("/v1/cameras/a/samples?at=1")) << "straight above the target";
  EXPECT_FALSE(needs_worker("/v1/cameras/a/samples?at=1"));

  put(Collection::cameras,
      R"({"horizon": "transport", "keys": [{"position": [0, 0, 0]}, {"position": [1, 2, 3]}]})");
  EXPECT_TRUE(needs_worker("/v1/samples?cameras=a&at=0.5"));
  EXPECT_FALSE(needs_worker("/v1/samples?cameras=a&at=0.5"));

  put(Collection::tracks, R"({"keys": [{"value": 0}, {"value": 1}]})");
  EXPECT_TRUE(needs_worker("/v1/tracks/a/samples?at=0.5&by=distance"));
  EXPECT_FALSE(needs_worker("/v1/tracks/a/samples?at=0.5&by=distance"));
}

TEST(AllowedHosts, GuardAServerThatIsOpenToTheNetwork) {
  const auto answers = [](const Access& access, std::string_view host) {
    try {
      access.check_site({.method = "GET", .target = "/", .headers = {{"Host", host}}});
      return true;
    } catch (const Problem& problem) {
      EXPECT_EQ(problem.code(), "forbidden_host");
      return false;
    }
  };
  const Access listed{.is_loopback = false, .allowed_hosts = {"keyrail", "Studio.example:7420"}};
  for (const char* host :
       {"keyrail:7420", "studio.example.", "localhost:80", "192.0.2.1:7420", "[2001:db8::1]"})
    EXPECT_TRUE(answers(listed, host)) << host;
  for (const char* host : {"site.example", "keyrail.site.example", "192.0.2.1.site.example", "keyrail:x", ""})
    EXPECT_FALSE(answers(listed, host)) << host;
  EXPECT_TRUE(answers({.is_loopback = false}, "site.example")) << "with no list";
  EXPECT_FALSE(answers({.allowed_hosts = {"keyrail"}}, "192.0.2.1")) << "on loopback";
}

class Metered : public ::testing::Test {
  void SetUp() override {
    if (!AllocationMeter::is_available()) GTEST_SKIP() << "a sanitizer has the allocator";
  }
};

TEST_F(Metered, OnlyTheNewestMeterCounts) {
  const AllocationMeter outer;
  std::vector<char> block(kMiB);
  {
    const AllocationMeter inner;
    std::vector<char>().swap(block);
    EXPECT_LE(inner.bytes(), -kMiB);
  }
  EXPECT_THAT(outer.bytes(), ::testing::AllOf(::testing::Ge(kMiB), ::testing::Lt(2 * kMiB)));
}

TEST_F(Metered, AHugeBlockIsRefusedButAGrowingContainerIsNot) {
  const AllocationMeter meter(kMiB);
  std::vector<char> block;
  EXPECT_THROW(block.resize(2 * kMiB), BlockTooLarge);
  for (std::ptrdiff_t i = 0; i < 4 * kMiB; i += 1024) block.resize(i);
  EXPECT_GT(meter.bytes(), 3 * kMiB);
}

// The cache's charge is an estimate. This fails if a kind of document comes to hold what it does not know of.
TEST_F(Metered, TheCacheChargesWhatADocumentReallyHolds) {
  constexpr int kCount = 2000;
  const std::string keys = R"("keys":)" + array_of(kCount, R"({"value":[#,@,1]})");
  const std::string points = array_of(kCount, "[#,@,1]");
  const std::vector<std::pair<Collection, std::string>> documents{
      {Collection::tracks, '{' + keys + '}'},
      {Collection::tracks, R"({"pacing":"constant",)" + keys + '}'},
      {Collection::tracks, R"({"keys":)" + array_of(kCount, R"({"value":@,"ease":"out-back"})") + '}'},
      {Collection::tracks,
       R"({"kind":"rotation","keys":)" + array_of(kCount, R"({"value":[@,1,2,3]})") + '}'},
      {Collection::tracks, R"({"curve":{"type":"nurbs","points":)" + points + "}}"},
      {Collection::tracks,
       R"({"curve":{"type":"chaikin","points":[[0,0],[1,1],[2,0],[3,1],[4,0]],"levels":10}})"},
      {Collection::cameras,
       R"({"keys":)" + array_of(kCount, R"({"position":[#,@,1],"target":[#,0,9],"fov":4@})") + '}'},
      {Collection::cameras,
       R"({"horizon":"transport","keys":)" + array_of(200, R"({"position":[#,@,1]})") + '}'},
      {Collection::cameras, R"({"target":[0,0,9],"position":{)" + keys + "}}"},
      {Collection::surfaces,
       R"({"type":"bezier","patches":)" + array_of(200, "[[[#,0,0],[#,1,@]],[[#.5,0,0],[#.5,1,0]]]") + '}'},
  };
  for (const auto& [collection, text] : documents) {
    const AllocationMeter meter;
    const SnapshotPtr snapshot =
        next_snapshot({collection, "a"}, std::nullopt, read_document(collection, text, {}));
    if (const CameraPtr& camera = snapshot->model.camera()) (void)camera->pose(0.5, camera->space());
    if (const TrackPtr& track = snapshot->model.track(); track && !track->is_keyed()) {
      for (int i = 0; i < kCount; ++i) (void)track->at(track->span().end * i / kCount);
    }
    const auto held = static_cast<double>(meter.bytes());
    const double ratio = static_cast<double>(Footprint(*snapshot).bytes()) / held;
    // A transported horizon is charged in advance for a sharply turning path, and most need far less.
    const bool is_transported = text.find("transport") != std::string::npos;
    EXPECT_GT(ratio, 0.7) << text.substr(0, 80);
    EXPECT_LT(ratio, is_transported ? 5 : 1.3) << text.substr(0, 80);
  }
}

}  // namespace
}  // namespace keyrail
