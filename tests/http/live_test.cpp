// Replies that stay open.

#include <sys/resource.h>

#include <list>
#include <mutex>

#include "fixture.hpp"

namespace keyrail::http {
namespace {

using Next = LiveSource::Next;

/// A list of events that every subscriber reads from the start. Some events are orders to the source.
class Feed {
 public:
  void publish(const std::string& event) {
    const std::scoped_lock lock(mutex_);
    events_.push_back(event);
    for (const auto& wake : wakers_) wake();
  }

  void subscribe(std::function<void()> wake) {
    const std::scoped_lock lock(mutex_);
    wakers_.push_back(std::move(wake));
  }

  std::optional<std::string> at(std::size_t position) {
    const std::scoped_lock lock(mutex_);
    if (position >= events_.size()) return std::nullopt;
    return events_[position];
  }

 private:
  std::mutex mutex_;
  std::vector<std::string> events_;
  std::vector<std::function<void()>> wakers_;
};

class FeedSource : public LiveSource {
 public:
  FeedSource(std::shared_ptr<Feed> feed, std::chrono::milliseconds interval, Gate& gate)
      : feed_(std::move(feed)), interval_(interval), gate_(gate) {}

  void start(std::function<void()> wake) override { feed_->subscribe(std::move(wake)); }
  [[nodiscard]] Heartbeat heartbeat() const override { return {.bytes = "beat", .interval = interval_}; }

  void work() override {
    gate_.pass();
    fetched_ = "fetched";
  }

  Next poll(std::string& out) override {
    out += std::exchange(fetched_, {});
    const std::optional<std::string> event = feed_->at(position_);
    if (!event) return Next::wait;
    ++position_;
    if (event == "end") return Next::end;
    if (event == "work") return Next::work;
    if (event == "throw") throw std::runtime_error("bad source");
    out += *event;
    return feed_->at(position_) ? Next::poll : Next::wait;
  }

 private:
  std::shared_ptr<Feed> feed_;
  std::chrono::milliseconds interval_;
  Gate& gate_;
  std::size_t position_ = 0;
  std::string fetched_;
};

class Live : public ServerTest {
 protected:
  void start_feed(std::chrono::milliseconds heartbeat = 1h) {
    start([this, heartbeat](Request&) {
      return Reply{.body = "hello", .live = std::make_unique<FeedSource>(feed_, heartbeat, gate())};
    });
  }

  SocketClient& subscribe() {
    SocketClient& client = clients_.emplace_back(server().port());
    client.send(format_request("GET", "/it"));
    EXPECT_EQ(client.read_head().status, 200);
    EXPECT_EQ(client.read_chunk(), "hello");
    return client;
  }

  void publish(const std::string& event) { feed_->publish(event); }
  std::list<SocketClient>& clients() { return clients_; }
  bool sources_become(int count) {
    return eventually([&] { return feed_.use_count() - 1 == count; });
  }

 private:
  std::shared_ptr<Feed> feed_ = std::make_shared<Feed>();
  std::list<SocketClient> clients_;
};

TEST_F(Live, LosesNoWakeAndEndsWhenTheSourceDoes) {
  start_feed();
  SocketClient& client = subscribe();
  EXPECT_TRUE(client.stays_silent(20ms));
  for (int i = 0; i < 1000; ++i) {
    publish(std::to_string(i));
    ASSERT_EQ(client.read_chunk(), std::to_string(i));
  }
  publish("end");
  EXPECT_EQ(client.read_to_end(), "0\r\n\r\n");
}

TEST_F(Live, AThousandSubscribersGetEveryEventInOrder) {
  options().threads = 2;
  start_feed();
  rlimit files{};
  ASSERT_EQ(getrlimit(RLIMIT_NOFILE, &files), 0);
  if (files.rlim_cur < 2100) GTEST_SKIP() << "both ends of 1,000 connections need a higher ulimit -Hn";
  for (int i = 0; i < 1000; ++i) subscribe();
  for (int i = 0; i < 10; ++i) publish(std::to_string(i));
  for (SocketClient& client : clients())
    for (int i = 0; i < 10; ++i) ASSERT_EQ(client.read_chunk(), std::to_string(i));
}

TEST_F(Live, SendsHeartbeatsAndOutlastsTheOtherTimeouts) {
  options().idle_timeout = options().read_timeout = 300ms;
  start_feed(100ms);
  SocketClient& client = subscribe();
  for (int i = 0; i < 5; ++i) EXPECT_EQ(client.read_chunk(), "beat");
}

TEST_F(Live, WorkRunsOffTheNetworkThread) {
  start_feed();
  SocketClient& client = subscribe();
  publish("work");
  ASSERT_TRUE(eventually([&] { return gate().arrivals() == 1; }));
  EXPECT_EQ(connect().request("GET", "/").status, 200);
  gate().open();
  EXPECT_EQ(client.read_chunk(), "fetched");
}

TEST_F(Live, NoticesAClientLeaving) {
  start_feed();
  subscribe();
  ASSERT_TRUE(sources_become(1));
  clients().clear();
  EXPECT_TRUE(sources_become(0));
}

TEST_F(Live, DropsAStalledClientAndServesTheRest) {
  options().write_timeout = 500ms;
  start_feed();
  subscribe();
  SocketClient& reader = subscribe();
  for (int i = 0; i < 32; ++i) {
    publish(std::string(kMiB, 'x'));
    ASSERT_EQ(reader.read_chunk().size(), kMiB);
  }
  EXPECT_TRUE(sources_become(1));
  publish("still here");
  EXPECT_EQ(reader.read_chunk(), "still here");
}

TEST_F(Live, AFailingSourceEndsTheConnection) {
  start_feed();
  SocketClient& client = subscribe();
  publish("throw");
  EXPECT_THROW(client.read_chunk(), std::runtime_error);
  EXPECT_THAT(final_log(), HasSubstr("bad source"));
}

TEST_F(Live, EndsCleanlyOnStopAndMayBeWokenAfterwards) {
  start_feed();
  SocketClient& client = subscribe();
  shut_down();
  publish("late");
  EXPECT_EQ(client.read_to_end(), "0\r\n\r\n");
  EXPECT_TRUE(sources_become(0));
}

}  // namespace
}  // namespace keyrail::http
