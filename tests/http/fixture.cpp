#include "fixture.hpp"

#include <spdlog/sinks/ostream_sink.h>
#include <spdlog/spdlog.h>

namespace keyrail::http {

Reply text(std::string body) { return {.content_type = "text/plain", .body = std::move(body)}; }

bool eventually(const std::function<bool()>& condition) {
  const auto deadline = std::chrono::steady_clock::now() + 20s;
  while (!condition()) {
    if (std::chrono::steady_clock::now() > deadline) return false;
    std::this_thread::sleep_for(2ms);
  }
  return true;
}

void Gate::pass() {
  ++arrivals_;
  EXPECT_TRUE(eventually([this] { return open_.load(); }));
}

void ServerTest::start(Route route) {
  spdlog::set_default_logger(
      std::make_shared<spdlog::logger>("test", std::make_shared<spdlog::sinks::ostream_sink_mt>(log_)));
  spdlog::set_level(spdlog::level::debug);
  route_ = std::move(route);
  server_.emplace(options_, static_cast<Handler&>(*this));
  running_ = std::async(std::launch::async, [this] { server_->run(); });
}

ServerTest::Route ServerTest::until_cancelled() {
  gate_.open();
  return [this](Request& request) {
    const auto work = [this, &request]() -> Reply {
      gate_.pass();
      EXPECT_TRUE(eventually([&] { return request.supervisor->is_cancelled(); }));
      throw Cancelled();
    };
    return Job{.run = work, .changes_data = request.method != "GET"};
  };
}

bool ServerTest::returns_within(std::chrono::milliseconds time) {
  return running_.wait_for(time) == std::future_status::ready;
}

void ServerTest::shut_down() {
  if (!server_) return;
  gate_.open();
  server_->stop();
  running_.get();
  server_.reset();
}

void ServerTest::TearDown() {
  shut_down();
  spdlog::set_default_logger(std::make_shared<spdlog::logger>("silent"));
}

std::string ServerTest::final_log() {
  shut_down();
  return log_.str();
}

void ServerTest::expect_refusal(std::string_view bytes, int status, const std::string& code) {
  SCOPED_TRACE(bytes.substr(0, 120));
  SocketClient client = connect();
  client.send(bytes);
  const HttpReply reply = client.read_reply();
  EXPECT_EQ(reply.status, status);
  EXPECT_THAT(reply.body, ::testing::StartsWith(code + ": "));
  EXPECT_EQ(reply.header("Connection"), "close");
  EXPECT_EQ(client.read_to_end(), "");
}

std::optional<Reply> ServerTest::screen(const Request& head) {
  if (head.target == "/private")
    return Reply{.status = 401, .content_type = "text/plain", .body = "screened: no"};
  return std::nullopt;
}

Outcome ServerTest::handle(Request& request) {
  if (request.target == "/it") return route_(request);
  return text(std::string(request.method) + ' ' + std::string(request.target) + ' ' + request.body);
}

Reply ServerTest::refuse(const Request& head, const Refusal& refusal) {
  if (head.target == "/unspeakable") throw std::runtime_error("no words");
  Reply reply = text(std::string(refusal.code) + ": " + refusal.detail);
  reply.status = refusal.status;
  return reply;
}

}  // namespace keyrail::http
