// Requests that are malformed, too large or too slow.

#include "fixture.hpp"

namespace keyrail::http {
namespace {

using Refusals = ServerTest;

std::string post(const std::string& headers_and_body) {
  return "POST / HTTP/1.1\r\nHost: a\r\n" + headers_and_body;
}
std::string chunked(const std::string& chunks) { return post("Transfer-Encoding: chunked\r\n\r\n" + chunks); }

TEST_F(Refusals, MalformedRequests) {
  start();
  for (const std::string& bytes : {
           std::string("\x16\x03\x01 hello"),
           std::string("GET /a b HTTP/1.1\r\n\r\n"),
           std::string("GET / HTTP/2.0\r\n\r\n"),
           std::string("GET / HTTP/1.1\n\n"),
           post("No colon\r\n\r\n"),
           post("Space : before\r\n\r\n"),
           post("Host: b\r\n\r\n"),
           post("Content-Length: -1\r\n\r\n"),
           post("Content-Length: 99999999999999999999999\r\n\r\n"),
           post("Content-Length: 1\r\nContent-Length: 2\r\n\r\nab"),
           post("Content-Length: 1\r\nTransfer-Encoding: chunked\r\n\r\n0\r\n\r\n"),
           post("Transfer-Encoding: chunked\r\nContent-Length: 1\r\n\r\n0\r\n\r\n"),
           chunked("zz\r\nab\r\n0\r\n\r\n"),
           chunked("1\r\nabc\r\n0\r\n\r\n"),
           chunked("1;" + std::string(2 * kMiB, 'x')),
       })
    expect_refusal(bytes, 400, "malformed_request");
}

TEST_F(Refusals, UnknownEncodingOrExpectation) {
  start();
  expect_refusal(post("Transfer-Encoding: gzip\r\n\r\n"), 501, "unsupported_transfer_encoding");
  expect_refusal(post("Transfer-Encoding: gzip, chunked\r\n\r\n"), 501, "unsupported_transfer_encoding");
  expect_refusal(post("Expect: miracles\r\n\r\n"), 417, "expectation_failed");
}

TEST_F(Refusals, HeadOverTheLimit) {
  start();
  expect_refusal(format_request("GET", "/" + std::string(kMiB, 'a')), 414, "uri_too_long");
  const test::HeaderList headers(1100, {"Filler", std::string(1000, 'a')});
  expect_refusal(format_request("GET", "/", "", headers), 431, "headers_too_large");
}

TEST_F(Refusals, BodyLimitIsExact) {
  options().max_body_bytes = 4;
  start();
  SocketClient client = connect();
  client.send(format_request("POST", "/", "abcd") + chunked("2\r\nab\r\n2\r\ncd\r\n0\r\n\r\n"));
  EXPECT_EQ(client.read_reply().body, "POST / abcd");
  EXPECT_EQ(client.read_reply().body, "POST / abcd");
  expect_refusal(format_request("POST", "/", "abcde"), 413, "body_too_large");
  expect_refusal(chunked("2\r\nab\r\n3\r\n"), 413, "body_too_large");
  expect_refusal(chunked("2\r\nab\r\nffffffffffffffff\r\n"), 413, "body_too_large");
}

TEST_F(Refusals, ReachAClientThatSendsAllBeforeReading) {
  options().max_body_bytes = 1000;
  start();
  expect_refusal(format_request("POST", "/", std::string(32 * kMiB, 'x')), 413, "body_too_large");
}

TEST_F(Refusals, ComeInPlaceOfContinue) {
  options().max_body_bytes = 4;
  start();
  const test::HeaderList headers{{"Expect", "100-continue"}, {"Content-Length", "5"}};
  expect_refusal(format_request("PUT", "/", "", headers), 413, "body_too_large");
  expect_refusal(format_request("PUT", "/private", "", headers), 401, "screened");
}

TEST_F(Refusals, AnUnreadBodyIsNeverTakenForARequest) {
  start();
  expect_refusal(format_request("PUT", "/private", format_request("GET", "/hidden")), 401, "screened");
}

TEST_F(Refusals, FollowTheRepliesToEarlierRequests) {
  start();
  SocketClient client = connect();
  client.send(format_request("GET", "/good") + "b@d\r\n\r\n");
  EXPECT_EQ(client.read_reply().status, 200);
  EXPECT_EQ(client.read_reply().status, 400);
}

TEST_F(Refusals, ATruncatedBodyIsNotHandled) {
  start();
  SocketClient client = connect();
  client.send(post("Content-Length: 5\r\n\r\nab"));
  client.finish_sending();
  EXPECT_THAT(client.read_reply().body, HasSubstr("ended early"));
}

TEST_F(Refusals, FallBackToPlainTextIfTheHandlerThrows) {
  start();
  const HttpReply reply = connect().request("GET", "/unspeakable", "", {{"Expect", "words"}});
  EXPECT_EQ(reply.status, 417);
  EXPECT_THAT(reply.body, HasSubstr("100-continue"));
}

TEST_F(Refusals, SilenceWithinARequestTimesOut) {
  options().read_timeout = 50ms;
  start();
  expect_refusal("GET / HT", 408, "request_timeout");
  expect_refusal(post("Content-Length: 5\r\n\r\nab"), 408, "request_timeout");
}

TEST_F(Refusals, ATricklingHeadTimesOut) {
  options().read_timeout = 200ms;
  start();
  SocketClient client = connect();
  client.send("GET /");
  int sent = 0;
  for (; sent < 500 && client.stays_silent(10ms); ++sent) client.send("a");
  EXPECT_LT(sent, 500);
  EXPECT_EQ(client.read_reply().status, 408);
}

TEST_F(Refusals, ATricklingBodyDoesNotTimeOut) {
  options().read_timeout = 600ms;
  start();
  SocketClient client = connect();
  client.send(post("Content-Length: 40\r\n\r\n"));
  for (int i = 0; i < 40; ++i) {
    ASSERT_TRUE(client.stays_silent(20ms));
    client.send("a");
  }
  EXPECT_EQ(client.read_reply().status, 200);
}

TEST_F(Refusals, AnIdleConnectionIsClosedWithoutAWord) {
  options().idle_timeout = 300ms;
  start();
  SocketClient unused = connect();
  SocketClient used = connect();
  used.request("GET", "/");
  EXPECT_EQ(used.read_to_end(), "");
  EXPECT_EQ(unused.read_to_end(), "");
}

}  // namespace
}  // namespace keyrail::http
