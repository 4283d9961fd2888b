// Jobs and streams: what runs off the network threads.

#include <sys/resource.h>

#include <list>
#include <stdexcept>

#include "fixture.hpp"

namespace keyrail::http {
namespace {

using Jobs = ServerTest;
using Streams = ServerTest;
using Pieces = std::function<bool(std::string&)>;

class FunctionStream : public BodyStream {
 public:
  explicit FunctionStream(Pieces pieces) : pieces_(std::move(pieces)) {}
  bool next(std::string& out) override { return pieces_(out); }

 private:
  Pieces pieces_;
};

Reply streamed(Pieces pieces) {
  return {.content_type = "text/plain",
          .body = "<",
          .stream = std::make_unique<FunctionStream>(std::move(pieces))};
}

/// "<13", with empty pieces between.
Outcome odd_numbers(Request& /*request*/) {
  return streamed([count = 0](std::string& out) mutable {
    if (count % 2 == 1) out += std::to_string(count);
    return ++count < 5;
  });
}

int niceness() { return getpriority(PRIO_PROCESS, 0); }

TEST_F(Jobs, RunAtLowerPriority) {
  if (niceness() == PRIO_MAX - 1) GTEST_SKIP() << "already at the lowest priority";
  start([](Request&) {
    return Job{.run = [network = niceness()] { return text(std::to_string(niceness() - network)); }};
  });
  EXPECT_GT(std::stoi(connect().request("GET", "/it").body), 0);
}

TEST_F(Jobs, ALongOneDelaysNeitherEarlierRepliesNorOtherClients) {
  start([this](Request& request) {
    return Job{.run = [&] {
      if (request.body == "slow") gate().pass();
      return text(request.body);
    }};
  });
  SocketClient slow = connect();
  slow.send(format_request("GET", "/earlier") + format_request("POST", "/it", "slow"));
  EXPECT_EQ(slow.read_reply().body, "GET /earlier ");
  EXPECT_EQ(connect().request("POST", "/it", "quick").body, "quick");
  EXPECT_TRUE(slow.stays_silent(0ms));
  gate().open();
  EXPECT_EQ(slow.read_reply().body, "slow");
}

TEST_F(Jobs, StuckWritesLeaveTheComputeLaneFree) {
  start([this](Request& request) {
    if (request.method == "GET") return Job{.run = [] { return text("computed"); }};
    return Job{.lane = Lane::write, .run = [this] {
                 gate().pass();
                 return text("written");
               }};
  });
  std::list<SocketClient> writers;
  for (unsigned i = 0; i < std::thread::hardware_concurrency() + 16; ++i)
    writers.emplace_back(server().port()).send(format_request("PUT", "/it"));
  EXPECT_EQ(connect().request("GET", "/it").body, "computed");
  gate().open();
  for (SocketClient& writer : writers) EXPECT_EQ(writer.read_reply().body, "written");
}

TEST_F(Jobs, ExceptionsGive500AndALogLine) {
  start([](Request& request) -> Outcome {
    if (request.method == "GET") throw std::runtime_error("in the\nhandler");
    return Job{.run = []() -> Reply { throw std::runtime_error("in the job"); }};
  });
  SocketClient client = connect();
  for (const char* method : {"GET", "POST"}) {
    const HttpReply reply = client.request(method, "/it");
    EXPECT_EQ(reply.status, 500);
    EXPECT_THAT(reply.body, ::testing::AllOf(HasSubstr("internal_error"), Not(HasSubstr("in the"))));
  }
  EXPECT_THAT(final_log(), ::testing::AllOf(HasSubstr("[error] GET /it failed: in the\\x0ahandler"),
                                            HasSubstr("[error] POST /it failed: in the job")));
}

TEST_F(Jobs, AreCancelledWhenTheirClientLeaves) {
  start(until_cancelled());
  for (const char* method : {"GET", "PUT"}) connect().send(format_request(method, "/it"));
  EXPECT_TRUE(eventually([&] { return options().metrics->totals().by_status[499] == 2; }));
}

TEST_F(Jobs, GoOnForAClientThatHasOnlyFinishedSending) {
  start([this](Request& request) {
    return Job{.run = [&] {
      gate().pass();
      return text(request.supervisor->is_cancelled() ? "cancelled" : "wanted");
    }};
  });
  SocketClient client = connect();
  client.send(format_request("GET", "/it") + format_request("GET", "/next"));
  client.finish_sending();
  EXPECT_FALSE(client.stays_silent(10s)) << "the probe";
  std::this_thread::sleep_for(300ms);
  gate().open();
  EXPECT_THAT(client.read_to_end(),
              ::testing::AllOf(::testing::StartsWith("HTTP/1.1 200 OK"), HasSubstr("wantedHTTP/1.1 200 OK")));
}

TEST_F(Streams, AreChunkedAndKeepTheConnection) {
  start(odd_numbers);
  SocketClient client = connect();
  const HttpReply reply = client.request("GET", "/it");
  EXPECT_EQ(reply.header("Transfer-Encoding"), "chunked");
  EXPECT_EQ(reply.body, "<13");
  EXPECT_EQ(client.request("GET", "/it").body, "<13");
}

TEST_F(Streams, EndWithTheConnectionOnHttp10) {
  start(odd_numbers);
  SocketClient client = connect();
  client.send("GET /it HTTP/1.0\r\nConnection: keep-alive\r\n\r\n");
  EXPECT_EQ(client.read_head().header("Transfer-Encoding"), std::nullopt);
  EXPECT_EQ(client.read_to_end(), "<13");
}

TEST_F(Streams, AreNotRunForHead) {
  start([](Request&) {
    return streamed([](std::string&) {
      ADD_FAILURE() << "the stream ran";
      return false;
    });
  });
  SocketClient client = connect();
  EXPECT_EQ(client.request("HEAD", "/it").header("Transfer-Encoding"), "chunked");
  EXPECT_EQ(client.request("GET", "/next").body, "GET /next ");
}

TEST_F(Streams, AFailureCannotPassForTheEnd) {
  start([](Request&) { return streamed([](std::string&) -> bool { throw std::runtime_error("midway"); }); });
  for (const char* request : {"GET /it HTTP/1.1\r\n\r\n", "GET /it HTTP/1.0\r\n\r\n"}) {
    SocketClient client = connect();
    client.send(request);
    EXPECT_THAT([&] { client.read_reply(); },
                ::testing::ThrowsMessage<std::runtime_error>(HasSubstr("reset")));
  }
  EXPECT_THAT(final_log(), HasSubstr("midway"));
}

TEST_F(Streams, WaitForTheClientAndDropOneThatStalls) {
  options().write_timeout = 100ms;
  const auto made = std::make_shared<std::atomic<int>>(0);
  start([&made](Request&) {
    return streamed([made](std::string& out) {
      out.append(kMiB, 'x');
      return ++*made < 1000;
    });
  });
  SocketClient stalled = connect();
  stalled.send(format_request("GET", "/it"));
  stalled.read_head();
  EXPECT_EQ(connect().request("GET", "/").status, 200);
  EXPECT_TRUE(eventually([&] { return made.use_count() == 1; }));
  EXPECT_LT(*made, 64);
  EXPECT_THROW(stalled.read_to_end(), std::runtime_error);
}

}  // namespace
}  // namespace keyrail::http
