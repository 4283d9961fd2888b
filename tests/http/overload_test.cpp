// The caps on connections, on bytes in flight and on waiting work.

#include <deque>

#include "http/fixture.hpp"

namespace keyrail::http {
namespace {

class OverloadTest : public ServerTest {
 protected:
  Metrics& metrics() { return *options().metrics; }

  static void expect_overloaded(const HttpReply& reply) {
    EXPECT_EQ(reply.status, 503);
    EXPECT_THAT(reply.body, HasSubstr("overloaded"));
  }
  static std::string upload_head(std::size_t bytes) {
    return "POST /up HTTP/1.1\r\nHost: x\r\nContent-Length: " + std::to_string(bytes) + "\r\n\r\n";
  }
  Route held_job(Lane lane) {
    return [this, lane](Request& /*request*/) -> Outcome {
      return Job{lane, [this] {
                   gate().pass();
                   return text("done");
                 }};
    };
  }
};

TEST_F(OverloadTest, AConnectionOverTheLimitIsToldSoWhileTheOthersAreAtWork) {
  options().max_connections = 2;
  start(held_job(Lane::compute));
  std::deque<SocketClient> busy;
  for (int i = 0; i < 2; ++i) busy.emplace_back(server().port()).send(format_request("GET", "/it"));
  ASSERT_TRUE(eventually([&] { return gate().arrivals() == 2; }));
  expect_refusal(format_request("GET", "/"), 503, "overloaded");
  gate().open();
  for (SocketClient& client : busy) EXPECT_EQ(client.read_reply().body, "done");
  busy.clear();
  ASSERT_TRUE(eventually([&] { return metrics().connections == 0; }));
  EXPECT_EQ(connect().request("GET", "/").status, 200);
}

TEST_F(OverloadTest, SilentConnectionsGiveWayAtTheLimit) {
  options().max_connections = 2;
  start();
  const SocketClient silent(server().port());
  const SocketClient halting(server().port());
  halting.send("GET / HT");
  EXPECT_TRUE(eventually([&] { return connect().request("GET", "/").status == 200; }));
  EXPECT_EQ(metrics().dropped_connections, 1);
}

TEST_F(OverloadTest, LargeBodiesShareABudgetThatSmallOnesIgnore) {
  options().max_bytes_in_flight = kMiB;
  start(held_job(Lane::write));
  SocketClient first(server().port());
  first.send(format_request("POST", "/it", std::string(2 * kMiB, 'x')));  // Alone, it may pass the budget.
  ASSERT_TRUE(eventually([&] { return gate().arrivals() == 1; }));

  expect_refusal(upload_head(kMiB), 503, "overloaded");
  expect_refusal("POST /up HTTP/1.1\r\nHost: x\r\nTransfer-Encoding: chunked\r\n\r\n20000\r\n" +
                     std::string(0x20000, 'x'),
                 503, "overloaded");
  expect_refusal("GET /" + std::string(kMiB / 2, 'x'), 503, "overloaded");
  EXPECT_EQ(connect().request("POST", "/up", "small").status, 200);

  gate().open();
  EXPECT_EQ(first.read_reply().status, 200);
  ASSERT_TRUE(eventually([&] { return metrics().bytes_in_flight == 0; }));
  EXPECT_EQ(connect().request("POST", "/up", std::string(kMiB, 'x')).status, 200);
}

TEST_F(OverloadTest, WorkMayExceedTheBudgetOnlyWhileAllElseTakesAtMostHalf) {
  options().max_bytes_in_flight = 8 * kMiB;
  const auto shared = std::make_shared<std::atomic<std::size_t>>(0);
  options().shared_bytes = [shared] { return shared->load(); };
  start([this](Request& request) {
    return Job{.run = [&] {
      const bool has_room = request.supervisor->reserve(std::stoul(request.body) * kMiB);
      if (request.method == "PUT") gate().pass();
      return text(has_room ? "yes" : "no");
    }};
  });
  const SocketClient holder(server().port());
  holder.send(format_request("PUT", "/it", "3"));
  ASSERT_TRUE(eventually([&] { return gate().arrivals() == 1; }));
  SocketClient client = connect();
  EXPECT_EQ(client.request("POST", "/it", "100").body, "yes");
  *shared = 2 * kMiB;
  EXPECT_EQ(client.request("POST", "/it", "3").body, "yes");
  EXPECT_EQ(client.request("POST", "/it", "4").body, "no");
}

TEST_F(OverloadTest, AnAnnouncedBodyHoldsNoRoom) {
  options().max_bytes_in_flight = kMiB;
  start();
  const SocketClient boaster(server().port());
  boaster.send(upload_head(100 * kMiB) + "x");
  EXPECT_EQ(connect().request("POST", "/up", std::string(kMiB / 4, 'x')).status, 200);
}

TEST_F(OverloadTest, AClientThatNeverReadsLosesItsRoomToOneThatDoes) {
  options().max_bytes_in_flight = 40 * kMiB;
  start([](Request& /*request*/) -> Outcome { return text(std::string(32 * kMiB, 'x')); });
  const SocketClient deaf(server().port());
  deaf.send(format_request("GET", "/it"));
  ASSERT_TRUE(eventually([&] { return metrics().bytes_in_flight > 0; }));
  expect_overloaded(connect().request("GET", "/it"));
  EXPECT_TRUE(eventually([&] { return connect().request("GET", "/it").status == 200; }));
  EXPECT_EQ(metrics().dropped_connections, 1);
}

TEST_F(OverloadTest, AFullQueueRefusesAtOnceAndOnlyItsOwnLane) {
  options().max_waiting_jobs = 2;
  start([&](Request& request) -> Outcome {
    if (request.method == "GET") return held_job(Lane::compute)(request);
    return Job{Lane::write, [] { return text("written"); }};
  });
  std::deque<SocketClient> clients;
  const auto refused = [&] { return metrics().totals().by_status.contains(503); };
  while (!refused()) {
    clients.emplace_back(server().port()).send(format_request("GET", "/it"));
    ASSERT_TRUE(eventually(
        [&] { return refused() || gate().arrivals() + metrics().waiting_jobs == clients.size(); }));
  }
  expect_overloaded(clients.back().read_reply());
  EXPECT_EQ(connect().request("POST", "/it").body, "written");
  clients.pop_back();
  gate().open();
  for (SocketClient& client : clients) EXPECT_EQ(client.read_reply().body, "done");
}

TEST_F(OverloadTest, TheReplyToAChangeIsSentWhateverItsLaneAndHoweverFullTheServerIs) {
  options().max_bytes_in_flight = kMiB;
  start([&](Request& request) -> Outcome {
    if (!request.body.empty()) return held_job(Lane::write)(request);
    return Job{Lane::analysis, [] { return text(std::string(kMiB, 'x')); }, request.method == "POST"};
  });
  SocketClient hog(server().port());
  hog.send(format_request("POST", "/it", std::string(kMiB, 'x')));
  ASSERT_TRUE(eventually([&] { return gate().arrivals() == 1; }));
  expect_overloaded(connect().request("GET", "/it"));
  EXPECT_EQ(connect().request("POST", "/it").body.size(), kMiB);
  gate().open();
  EXPECT_EQ(hog.read_reply().status, 200);
}

TEST_F(OverloadTest, RunningOutOfMemoryIsARefusal) {
  start([](Request& /*request*/) -> Outcome {
    return Job{Lane::compute, []() -> Reply { throw std::bad_alloc(); }};
  });
  const HttpReply reply = connect().request("GET", "/it");
  EXPECT_EQ(reply.status, 503);
  EXPECT_THAT(reply.body, HasSubstr("out_of_memory"));
}

}  // namespace
}  // namespace keyrail::http
