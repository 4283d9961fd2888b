// What a load balancer and Prometheus ask.

#include <sys/resource.h>
#include <unistd.h>

#include <fstream>

#include "api/replies.hpp"
#include "curve/base/number_text.hpp"
#include "http/metrics.hpp"

namespace keyrail {
namespace {

constexpr double kMicrosecond = 1e-6;

http::Reply get_readiness(Call& call) {
  switch (call.store.backend().condition()) {
    case Condition::unreachable:
      throw Unreachable("", "The database cannot be reached, so only cached documents can be read.");
    case Condition::damaged:
      throw Problem(503, "storage_damaged",
                    "The database is damaged, so nothing can be written. Restore it from a backup.");
    default:
      return json_reply(R"({"status":"ready"})");
  }
}

/// Prometheus's text format.
class Exposition {
 public:
  /// A name that ends in _total is a counter's.
  template <class Number>
  void single(std::string_view name, std::string_view help, Number value) {
    family(name, name.ends_with("_total") ? "counter" : "gauge", help);
    sample(name, value);
  }
  void family(std::string_view name, std::string_view type, std::string_view help) {
    text_.append("# HELP ").append(name).append(" ").append(help).append("\n");
    text_.append("# TYPE ").append(name).append(" ").append(type).append("\n");
  }
  template <class Number>
  void sample(std::string_view name_and_labels, Number value) {
    text_.append(name_and_labels).append(" ").append(std::to_string(value)).append("\n");
  }
  std::string take() { return std::move(text_); }

 private:
  std::string text_;
};

void write_requests(Exposition& out, const http::Metrics::Totals& totals) {
  out.family("keyrail_requests_total", "counter", "Requests answered, by status.");
  for (const auto& [status, count] : totals.by_status)
    out.sample("keyrail_requests_total{code=\"" + std::to_string(status) + "\"}", count);

  const std::string name = "keyrail_request_duration_seconds";
  out.family(name, "histogram", "From a request's first byte to its reply's last.");
  const auto& bounds = http::Metrics::kBucketMicroseconds;
  std::uint64_t count = 0;
  for (std::size_t i = 0; i < totals.by_duration.size(); ++i) {
    const std::string bound = i < bounds.size() ? number_text(static_cast<double>(bounds[i]) / 1e6) : "+Inf";
    count += totals.by_duration[i];
    out.sample(std::string(name).append("_bucket{le=\"").append(bound).append("\"}"), count);
  }
  out.sample(name + "_sum", totals.seconds);
  out.sample(name + "_count", count);
}

void write_load(Exposition& out, const http::Metrics& metrics) {
  out.single("keyrail_connections", "Open connections.", metrics.connections.load());
  out.single("keyrail_connections_dropped_total", "Stalled connections closed to make room.",
             metrics.dropped_connections.load());
  out.single("keyrail_in_flight_bytes", "Memory held by large requests, their work and their replies.",
             metrics.bytes_in_flight.load());
  out.single("keyrail_waiting_jobs", "Requests waiting for a worker.", metrics.waiting_jobs.load());
}

void write_store(Exposition& out, Store& store) {
  const Cache::Usage usage = store.cache().usage();
  out.single("keyrail_database_up", "1 unless the database is unreachable or damaged.",
             store.backend().condition() == Condition::sound ? 1 : 0);
  out.single("keyrail_change_sequence", "How far this server has followed the change log.",
             store.feed().latest());
  out.single("keyrail_cache_documents", "Compiled documents in memory.", usage.documents);
  out.single("keyrail_cache_bytes", "Their estimated memory.", usage.bytes);
  out.single("keyrail_uncached_bytes", "Estimated memory of documents that requests hold outside the cache.",
             store.cache().uncached_bytes());
  out.single("keyrail_cache_budget_bytes", "The memory that they may take.", store.cache().budget());
  out.single("keyrail_cache_loads_total", "Documents read from the database and compiled.", store.loads());
  out.single("keyrail_cache_evictions_total", "Documents dropped to keep to the budget.", usage.evictions);
}

void write_process(Exposition& out) {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  const auto seconds = [](const timeval& time) {
    return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_usec) * kMicrosecond;
  };
  out.single("process_cpu_seconds_total", "User and system time.",
             seconds(usage.ru_utime) + seconds(usage.ru_stime));
  long mapped = 0;
  long resident = 0;
  if (std::ifstream("/proc/self/statm") >> mapped >> resident)
    out.single("process_resident_memory_bytes", "Resident memory.", resident * sysconf(_SC_PAGESIZE));
}

http::Reply get_metrics(Call& call) {
  Exposition out;
  out.family("keyrail_build_info", "gauge", "Always 1; the label is the version.");
  out.sample("keyrail_build_info{version=\"" KEYRAIL_VERSION "\"}", 1);
  if (call.metrics != nullptr) {
    write_requests(out, call.metrics->totals());
    write_load(out, *call.metrics);
  }
  write_store(out, call.store);
  write_process(out);
  return {.content_type = "text/plain; version=0.0.4; charset=utf-8", .body = out.take()};
}

}  // namespace

void add_operations_routes(Routes& routes) {
  // On a network thread, so that both still answer when every worker is busy.
  routes.push_back({"GET", "/readyz", {}, get_readiness, kNetworkThread, Need::nothing});
  routes.push_back({"GET", "/metrics", {}, get_metrics, kNetworkThread, Need::read});
}

}  // namespace keyrail
