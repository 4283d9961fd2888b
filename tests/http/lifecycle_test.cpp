// Listening, accepting and stopping.

#include <fcntl.h>
#include <sys/resource.h>
#include <unistd.h>

#include <csignal>
#include <ctime>

#include "fixture.hpp"

namespace keyrail::http {
namespace {

using Lifecycle = ServerTest;

class UnusedHandler : public Handler {
  std::optional<Reply> screen(const Request& /*head*/) override { return {}; }
  Outcome handle(Request& /*request*/) override { return {}; }
  Reply refuse(const Request& /*head*/, const Refusal& /*refusal*/) override { return {}; }
};

TEST(Loopback, IsToldFromOtherAddresses) {
  for (const char* host : {"127.0.0.1", "127.1.2.3", "::1", "localhost"})
    EXPECT_TRUE(is_loopback(host)) << host;
  for (const char* host : {"0.0.0.0", "::", "192.0.2.1"}) EXPECT_FALSE(is_loopback(host)) << host;
}

TEST_F(Lifecycle, ATakenPortIsRefusedWithTheCure) {
  start();
  UnusedHandler handler;
  const ServerOptions same{.port = server().port()};
  EXPECT_THAT([&] { const Server second(same, handler); },
              ::testing::ThrowsMessage<std::runtime_error>(
                  ::testing::AllOf(HasSubstr(std::to_string(same.port)), HasSubstr("choose another port"))));
}

TEST_F(Lifecycle, ThePortIsFreeAtOnceAfterAStop) {
  start();
  options().port = server().port();
  SocketClient client = connect();
  client.request("GET", "/");
  shut_down();
  start();
  EXPECT_EQ(connect().request("GET", "/").status, 200);
}

TEST_F(Lifecycle, StopClosesIdleConnectionsAndFinishesRequests) {
  start([this](Request&) {
    return Job{.run = [this] {
      gate().pass();
      return text("done");
    }};
  });
  SocketClient idle = connect();
  SocketClient uploading = connect();
  SocketClient working = connect();
  uploading.send(format_request("PUT", "/", "", {{"Content-Length", "2"}}) + "a");
  working.send(format_request("GET", "/it"));
  ASSERT_TRUE(eventually([&] { return gate().arrivals() == 1; }));

  server().stop();
  EXPECT_EQ(idle.read_to_end(), "");
  EXPECT_FALSE(returns_within(20ms));
  uploading.send("b");
  EXPECT_EQ(uploading.read_reply().body, "PUT / ab");
  gate().open();
  const HttpReply reply = working.read_reply();
  EXPECT_EQ(reply.body, "done");
  EXPECT_EQ(reply.header("Connection"), "close");
  EXPECT_TRUE(returns_within(5s));
}

TEST_F(Lifecycle, StopGivesUpOnARequestThatNeverEnds) {
  options().drain_timeout = 50ms;
  start();
  SocketClient client = connect();
  client.send(format_request("PUT", "/", "", {{"Content-Length", "2"}, {"Expect", "100-continue"}}));
  ASSERT_EQ(client.read_reply().status, 100);
  server().stop();
  EXPECT_TRUE(returns_within(10s));
  EXPECT_THROW(client.read_reply(), std::runtime_error);
}

TEST_F(Lifecycle, StopCancelsWorkAtItsDeadline) {
  options().drain_timeout = 50ms;
  start(until_cancelled());
  const SocketClient client = connect();
  client.send(format_request("GET", "/it"));
  ASSERT_TRUE(eventually([&] { return gate().arrivals() == 1; }));
  server().stop();
  EXPECT_THAT(final_log(), ::testing::AllOf(HasSubstr("GET /it 499"), Not(HasSubstr("failed"))));
}

TEST_F(Lifecycle, StopDoesNotWaitForWorkThatIgnoresCancelling) {
  options().drain_timeout = 50ms;
  start([this](Request&) {
    return Job{.run = [this] {
      gate().pass();
      return text("late");
    }};
  });
  const SocketClient client = connect();
  client.send(format_request("GET", "/it"));
  ASSERT_TRUE(eventually([&] { return gate().arrivals() == 1; }));
  server().stop();
  EXPECT_TRUE(returns_within(10s));
}

TEST(Signals, TerminateStopsTheServer) {
  UnusedHandler handler;
  Server server({.threads = 1}, handler);
  server.stop_on_signals();
  auto running = std::async(std::launch::async, [&] { server.run(); });
  ASSERT_EQ(std::raise(SIGTERM), 0);
  EXPECT_EQ(running.wait_for(10s), std::future_status::ready);
  server.stop();
}

TEST_F(Lifecycle, RunningOutOfFilesIsSurvivedWithoutSpinning) {
#ifdef __has_feature
#if __has_feature(undefined_behavior_sanitizer)
  GTEST_SKIP() << "UBSan opens a pipe to check an object's type, so with no file left it reports sound ones.";
#endif
#endif
  start();
  SocketClient earlier = connect();
  earlier.request("GET", "/");
  rlimit usual{};
  ASSERT_EQ(getrlimit(RLIMIT_NOFILE, &usual), 0);
  const int lowest_free = open("/dev/null", O_RDONLY | O_CLOEXEC);
  close(lowest_free);
  const rlimit one_more{.rlim_cur = static_cast<rlim_t>(lowest_free) + 1, .rlim_max = usual.rlim_max};
  ASSERT_EQ(setrlimit(RLIMIT_NOFILE, &one_more), 0);

  SocketClient waiting = connect();  // Takes the last descriptor.
  waiting.send(format_request("GET", "/"));
  const std::clock_t before = std::clock();
  EXPECT_TRUE(waiting.stays_silent(300ms));
  EXPECT_LT(std::clock() - before, CLOCKS_PER_SEC / 20);
  EXPECT_EQ(earlier.request("GET", "/").status, 200);

  ASSERT_EQ(setrlimit(RLIMIT_NOFILE, &usual), 0);
  EXPECT_EQ(waiting.read_reply().status, 200);
  EXPECT_THAT(final_log(), HasSubstr("Too many open files"));
}

}  // namespace
}  // namespace keyrail::http
