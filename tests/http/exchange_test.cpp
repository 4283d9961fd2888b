// Well-formed requests and whole replies.

#include <malloc.h>

#include <set>

#include "fixture.hpp"

namespace keyrail::http {
namespace {

using Exchange = ServerTest;

std::string numbered_text(std::size_t size) {
  std::string bytes;
  for (int i = 0; bytes.size() < size; ++i) bytes += std::to_string(i) + ',';
  return bytes;
}

std::size_t heap_bytes() {
  const struct mallinfo2 heap = mallinfo2();
  return heap.uordblks + heap.hblkhd;
}

TEST_F(Exchange, AnswersSeveralRequestsOnOneConnection) {
  start();
  SocketClient client = connect();
  const HttpReply reply = client.request("GET", "/a?b=%20");
  EXPECT_EQ(reply.status, 200);
  EXPECT_EQ(reply.body, "GET /a?b=%20 ");
  EXPECT_EQ(reply.header("Content-Type"), "text/plain");
  EXPECT_THAT(reply.header("Date").value_or(""),
              ::testing::MatchesRegex("[A-Z][a-z]{2}, [0-9]{2} [A-Z][a-z]{2} 2[0-9]{3} [0-9:]{8} GMT"));
  EXPECT_EQ(client.request("PUT", "/b", "one").body, "PUT /b one");
  EXPECT_EQ(client.request("BREW", "/c").body, "BREW /c ");
}

TEST_F(Exchange, HeadersAreFoundInAnyCaseAndOutliveTheReadingOfTheBody) {
  start([](Request& request) {
    EXPECT_EQ(request.header("absent"), std::nullopt);
    EXPECT_EQ(request.header("empty"), "");
    return text(std::string(request.header("x-FIRST").value()) + std::string(request.header("H199").value()));
  });
  test::HeaderList headers{{"X-First", "1"}, {"x-first", "2"}, {"Empty", ""}};
  for (int i = 0; i < 200; ++i) headers.emplace_back("h" + std::to_string(i), std::to_string(i));
  EXPECT_EQ(connect().request("POST", "/it", std::string(kMiB, 'x'), headers).body, "1199");
}

TEST_F(Exchange, ClosesWhenAsked) {
  start();
  SocketClient client = connect();
  EXPECT_EQ(client.request("GET", "/", "", {{"Connection", "close"}}).header("Connection"), "close");
  EXPECT_EQ(client.read_to_end(), "");
}

TEST_F(Exchange, Http10ClosesUnlessAskedNotTo) {
  start();
  SocketClient client = connect();
  client.send("GET /a HTTP/1.0\r\nConnection: Keep-Alive\r\n\r\n");
  EXPECT_EQ(client.read_reply().header("Connection"), "keep-alive");
  client.send("GET /b HTTP/1.0\r\n\r\n");
  EXPECT_EQ(client.read_reply().body, "GET /b ");
  EXPECT_EQ(client.read_to_end(), "");
}

TEST_F(Exchange, PipelinedRepliesKeepTheirOrderAroundJobs) {
  start([](Request& request) { return Job{.run = [&] { return text("POST /it " + request.body); }}; });
  const auto target = [](int i) { return std::string(i % 50 == 7 ? "/it" : "/echo"); };
  std::string requests;
  for (int i = 0; i < 500; ++i) requests += format_request("POST", target(i), std::to_string(i));
  SocketClient client = connect();
  client.send(requests);
  client.finish_sending();
  for (int i = 0; i < 500; ++i)
    ASSERT_EQ(client.read_reply().body, "POST " + target(i) + ' ' + std::to_string(i));
  EXPECT_EQ(client.read_to_end(), "");
}

TEST_F(Exchange, ChunkedBodyMayBeSplitAnywhere) {
  start(
      [](Request& request) { return text(request.body + (request.header("Late") ? " and a trailer" : "")); });
  const std::string_view bytes =
      "\r\nPOST /it HTTP/1.1\r\nHost: a\r\nTransfer-Encoding: Chunked\r\n\r\n"
      "3;name=value\r\nabc\r\nA\r\n0123456789\r\n0\r\nLate: yes\r\n\r\n";
  SocketClient client = connect();
  for (std::size_t split = 0; split < bytes.size(); ++split) {
    client.send(bytes.substr(0, split));
    ASSERT_TRUE(client.stays_silent(2ms)) << split;
    client.send(bytes.substr(split));
    ASSERT_EQ(client.read_reply().body, "abc0123456789") << split;
  }
}

TEST_F(Exchange, ContinueComesBeforeTheBody) {
  start();
  SocketClient client = connect();
  client.send(format_request("PUT", "/a", "", {{"Expect", "100-Continue"}, {"Content-Length", "2"}}));
  EXPECT_EQ(client.read_reply().status, 100);
  client.send("hi");
  EXPECT_EQ(client.read_reply().body, "PUT /a hi");
}

TEST_F(Exchange, HeadHasTheHeadersButNoBody) {
  start([](Request&) { return text("12345"); });
  SocketClient client = connect();
  EXPECT_EQ(client.request("HEAD", "/it").header("Content-Length"), "5");
  EXPECT_EQ(client.request("GET", "/next").body, "GET /next ");
}

TEST_F(Exchange, NoContentAndNotModifiedHaveNoBody) {
  start([](Request& request) { return Reply{.status = std::stoi(request.body), .body = "dropped"}; });
  SocketClient client = connect();
  for (const int status : {204, 304}) {
    const HttpReply reply = client.request("POST", "/it", std::to_string(status));
    EXPECT_EQ(reply.status, status);
    EXPECT_EQ(reply.header("Content-Length"), std::nullopt);
  }
  EXPECT_EQ(client.request("GET", "/next").body, "GET /next ");
}

TEST_F(Exchange, LineBreaksCannotEnterAHeader) {
  start([](Request&) { return Reply{.headers = {{"Location", "/a\r\nSet-Cookie: b\n"}}}; });
  const HttpReply reply = connect().request("GET", "/it");
  EXPECT_EQ(reply.header("Location"), "/a  Set-Cookie: b ");
  EXPECT_EQ(reply.header("Set-Cookie"), std::nullopt);
}

TEST_F(Exchange, TakesAWholeUrlAsTarget) {
  start();
  EXPECT_EQ(connect().request("GET", "http://localhost:1/a?b").body, "GET /a?b ");
}

TEST_F(Exchange, TakesATargetOfNearlyOneMebibyte) {
  start();
  const std::string target = "/?at=" + numbered_text(kMiB - 100);
  EXPECT_TRUE(connect().request("GET", target).body == "GET " + target + ' ');
}

TEST_F(Exchange, LargeBodiesPassBothWaysAndTheirMemoryIsReleased) {
  start();
  const std::string body = numbered_text(8 * kMiB);
  SocketClient client = connect();
  const std::size_t before = heap_bytes();
  client.send(format_request("PUT", "/", body));
  EXPECT_TRUE(client.read_reply().body == "PUT / " + body);
  EXPECT_TRUE(eventually([&] { return heap_bytes() < before + kMiB / 10; }));
}

TEST_F(Exchange, ADeclaredLengthAloneTakesNoMemory) {
  start();
  const std::size_t before = heap_bytes();
  SocketClient client = connect();
  client.send(format_request("PUT", "/", "", {{"Content-Length", "100000000"}, {"Expect", "100-continue"}}) +
              "x");
  ASSERT_EQ(client.read_reply().status, 100);
  EXPECT_LT(heap_bytes(), before + kMiB);
}

TEST_F(Exchange, ConnectionsAreDealtToEveryThread) {
  options().threads = 3;
  start([](Request&) { return text(std::to_string(gettid())); });
  std::multiset<std::string> threads;
  for (int i = 0; i < 6; ++i) threads.insert(connect().request("GET", "/it").body);
  for (const std::string& thread : threads) EXPECT_EQ(threads.count(thread), 2);
}

TEST_F(Exchange, AccessLogHoldsNoSecretsOrRawBytes) {
  start();
  connect().request("GET", "/caf\xc2\x9b?token=secret", "", {{"Authorization", "Bearer secret"}});
  const std::string log = final_log();
  EXPECT_THAT(log, HasSubstr("[debug] GET /caf\\xc2\\x9b 200 "));
  EXPECT_THAT(log, Not(HasSubstr("secret")));
}

}  // namespace
}  // namespace keyrail::http
