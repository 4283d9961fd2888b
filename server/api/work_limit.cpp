#include "api/work_limit.hpp"

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <ctime>
#include <memory>
#include <string>
#include <utility>

#include "curve/base/work_watch.hpp"
#include "http/refusals.hpp"
#include "memory/allocation_meter.hpp"

namespace keyrail {
namespace {

constexpr std::ptrdiff_t kMebibyte = 1 << 20;

/// Not the time on the clock, so that a busy server refuses no more than an idle one.
std::chrono::nanoseconds processor_time() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return std::chrono::seconds(time.tv_sec) + std::chrono::nanoseconds(time.tv_nsec);
}

/// Sends work to a worker as soon as it proves long, or would wait for a table that another thread builds.
class NetworkWatch final : public WorkWatch {
 public:
  explicit NetworkWatch(const Call& call) : call_(call) {}

 private:
  void look() const override { call_.leave_network_thread(); }

  const Call& call_;
};

/// The time and memory that one request uses, over its route and all the pieces of its reply.
class Usage {
 public:
  Usage(const WorkLimits& limits, const http::Request& request)
      : supervisor_(request.supervisor),
        most_time_(limits.seconds),
        most_bytes_(static_cast<std::ptrdiff_t>(limits.bytes + kBytesPerBodyByte * request.body.size())),
        held_(static_cast<std::ptrdiff_t>(request.body.capacity())),
        reserved_(held_) {}

  /// Runs `work` on this thread within the limits, and adds the memory that it leaves allocated.
  template <class Work>
  auto run(const Work& work) {
    try {
      const Watch watch(*this);
      auto result = work();
      held_ += watch.bytes();
      return result;
    } catch (const BlockTooLarge&) {
      refuse_size();
    }
  }

  /// Throws a Problem unless the request may hold what it does, and `more` bytes beside.
  void reserve(std::ptrdiff_t more = 0) {
    const std::ptrdiff_t bytes = std::max<std::ptrdiff_t>(held_ + more, 0);
    if (std::abs(bytes - reserved_) <= kUnreservedBytes) return;
    if (bytes > most_bytes_) refuse_size();
    if (supervisor_ != nullptr && !supervisor_->reserve(static_cast<std::size_t>(bytes))) {
      const http::Refusal refusal = http::refusals::too_many_bytes();
      throw Problem(refusal.status, refusal.code, refusal.detail);
    }
    reserved_ = bytes;
  }

  [[nodiscard]] std::size_t held_bytes() const {
    return static_cast<std::size_t>(std::max<std::ptrdiff_t>(held_, 0));
  }

 private:
  /// The densest body, a list of one-digit numbers, compiles to about 35 times its size.
  static constexpr std::size_t kBytesPerBodyByte = 40;
  /// Work may use this much without asking, so small requests are answered however full the server is.
  static constexpr std::ptrdiff_t kUnreservedBytes = kMebibyte;

  class Watch final : public WorkWatch {
   public:
    explicit Watch(Usage& usage) : usage_(usage), meter_(usage.most_bytes_ - usage.held_) {}
    [[nodiscard]] std::ptrdiff_t bytes() const { return meter_.bytes(); }

   private:
    void look() const override {
      if (usage_.supervisor_ != nullptr && usage_.supervisor_->is_cancelled()) throw http::Cancelled();
      if (processor_time() - start_ > usage_.most_time_) usage_.refuse_time();
      usage_.reserve(meter_.bytes());
    }

    Usage& usage_;
    AllocationMeter meter_;
    std::chrono::nanoseconds start_ = processor_time();
  };

  [[noreturn]] void refuse_time() const {
    throw Problem(400, "too_much",
                  "The request was stopped after " + std::to_string(most_time_.count()) +
                      " s of work. Ask for less at once or less finely, or raise --max-work-seconds.");
  }

  [[noreturn]] void refuse_size() const {
    throw Problem(400, "too_much",
                  "The request needs more than " + std::to_string(most_bytes_ / kMebibyte) +
                      " MiB of memory. Ask for less at once or less finely, or raise --max-in-flight-mb.");
  }

  http::Supervisor* supervisor_;
  std::chrono::seconds most_time_;
  std::ptrdiff_t most_bytes_;
  std::ptrdiff_t held_;      ///< The body, and what finished work has left allocated.
  std::ptrdiff_t reserved_;  ///< What the server last agreed to.
};

class WatchedStream final : public http::BodyStream {
 public:
  WatchedStream(std::unique_ptr<http::BodyStream> stream, const Usage& usage, const Route& route,
                SnapshotPtr source)
      : stream_(std::move(stream)),
        usage_(usage),
        reports_a_write_(route.need == Need::write),
        source_(std::move(source)) {}

  bool next(std::string& out) override {
    // The write has happened, so its reply is sent whatever the limits are.
    if (reports_a_write_) return stream_->next(out);
    const bool has_more = usage_.run([&] { return stream_->next(out); });
    if (has_more) usage_.reserve();
    return has_more;
  }

  [[nodiscard]] std::size_t held_bytes() const override { return usage_.held_bytes(); }

 private:
  std::unique_ptr<http::BodyStream> stream_;
  Usage usage_;
  bool reports_a_write_;
  /// The stream shares parts of this snapshot. Keeping the whole of it alive keeps it counted once it has
  /// left the cache.
  SnapshotPtr source_;
};

}  // namespace

std::size_t request_bytes_for(std::size_t in_flight_budget) {
  constexpr std::size_t kBudgetsPerRequest = 4;
  constexpr std::size_t kLeastBytes = 128 * kMebibyte;
  return std::max(kBudgetsPerRequest * in_flight_budget, kLeastBytes);
}

http::Reply run_within(const WorkLimits& limits, const Route& route, Call& call) {
  Usage usage(limits, call.request);
  http::Reply reply;
  if (call.lane == kNetworkThread) {
    const NetworkWatch watch(call);
    reply = route.run(call);
  } else {
    reply = usage.run([&] { return route.run(call); });
  }
  if (reply.stream) {
    // Better a refusal now than a reply that is cut off after its first piece.
    if (route.need != Need::write) usage.reserve();
    reply.stream =
        std::make_unique<WatchedStream>(std::move(reply.stream), usage, route, std::move(call.source));
  }
  return reply;
}

}  // namespace keyrail
