#include "api/work_limit.hpp"

#include <ctime>
#include <utility>

#include "curve/base/number_text.hpp"
#include "curve/base/work_watch.hpp"

namespace keyrail {
namespace {

using Seconds = std::chrono::duration<double>;

/// Not the time on the clock, so that a busy server refuses no more than an idle one.
Seconds processor_time() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return std::chrono::seconds(time.tv_sec) + std::chrono::nanoseconds(time.tv_nsec);
}

class NetworkWatch final : public WorkWatch {
 public:
  explicit NetworkWatch(const Call& call) : call_(call) {}

 private:
  void look() const override { call_.leave_network_thread(); }

  const Call& call_;
};

class WorkerWatch final : public WorkWatch {
 public:
  explicit WorkerWatch(Seconds most) : most_(most) {}

 private:
  void look() const override {
    if (processor_time() - start_ <= most_) return;
    throw Problem(400, "too_much",
                  "The request was stopped after " + number_text(most_.count()) +
                      " s of work. Ask for less at once or less finely, or raise --max-work-seconds.");
  }

  Seconds most_;
  Seconds start_ = processor_time();
};

class WatchedStream final : public http::BodyStream {
 public:
  WatchedStream(std::unique_ptr<http::BodyStream> stream, Seconds most)
      : stream_(std::move(stream)), most_(most) {}

  bool next(std::string& out) override {
    const WorkerWatch watch(most_);
    return stream_->next(out);
  }

 private:
  std::unique_ptr<http::BodyStream> stream_;
  Seconds most_;
};

}  // namespace

http::Reply run_within(std::chrono::seconds most, const Route& route, Call& call) {
  http::Reply reply;
  if (call.lane == kNetworkThread) {
    const NetworkWatch watch(call);
    reply = route.run(call);
  } else {
    const WorkerWatch watch(most);
    reply = route.run(call);
  }
  if (reply.stream) reply.stream = std::make_unique<WatchedStream>(std::move(reply.stream), most);
  return reply;
}

}  // namespace keyrail
