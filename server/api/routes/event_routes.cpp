// The change log as Server-Sent Events. A subscriber holds only its position in the log, so one that reads
// slowly costs no memory and delays nobody.

#include <utility>

#include "api/replies.hpp"
#include "curve/base/number_text.hpp"

namespace keyrail {
namespace {

constexpr std::size_t kBatch = 256;

class EventSource final : public http::LiveSource {
 public:
  EventSource(Store& store, std::string prefix, std::int64_t position)
      : store_(store), prefix_(std::move(prefix)), position_(position), sent_position_(position) {}
  ~EventSource() override { store_.feed().unsubscribe(subscription_); }
  EventSource(const EventSource&) = delete;
  EventSource& operator=(const EventSource&) = delete;

  void start(std::function<void()> wake) override {
    subscription_ = store_.feed().subscribe(std::move(wake));
  }

  Next poll(std::string& out) override {
    out += std::exchange(pending_, {});
    const std::optional<std::vector<Change>> changes = store_.feed().after(position_, kBatch);
    if (!changes) return Next::work;
    write(*changes, out);
    return changes->size() == kBatch ? Next::poll : Next::wait;
  }

  void work() override {
    const std::vector<Change> changes = store_.backend().changes_after(position_, kBatch);
    if (changes.empty() || changes.front().sequence != position_ + 1) {
      tell_to_reload();
    } else {
      write(changes, pending_);
    }
  }

  [[nodiscard]] Heartbeat heartbeat() const override { return {": heartbeat\n\n", std::chrono::seconds(15)}; }

  /// For a subscriber whose position has been pruned from the log, or was never in it.
  void tell_to_reload() {
    sent_position_ = position_ = store_.feed().latest();
    pending_ += "event: reload\nid: " + std::to_string(position_) + "\ndata: {\"change\":\"reload\"}\n\n";
  }

 private:
  void write(std::span<const Change> changes, std::string& out) {
    for (const Change& change : changes) {
      position_ = change.sequence;
      if (!change.address.id.starts_with(prefix_)) continue;
      sent_position_ = position_;
      out.append("id: ").append(std::to_string(position_)).append("\ndata: ");
      JsonWriter json(out);
      json.begin_object()
          .key("collection")
          .text(info(change.address.collection).plural)
          .key("id")
          .text(change.address.id);
      json.key("revision")
          .number(change.revision)
          .key("change")
          .text(kChangeKinds.name_of(change.kind))
          .end_object();
      out += "\n\n";
    }
    // After many changes that do not match the prefix, send a bare id. Otherwise the subscriber would resume
    // from an old position, which the log may have pruned by then.
    if (position_ - sent_position_ >= static_cast<std::int64_t>(kBatch)) {
      sent_position_ = position_;
      out += "id: " + std::to_string(position_) + "\n\n";
    }
  }

  Store& store_;
  std::string prefix_;
  std::int64_t position_;
  std::int64_t sent_position_;
  std::string pending_;
  ChangeFeed::Subscription subscription_ = 0;
};

std::optional<std::int64_t> last_event_id(const http::Request& request) {
  const std::string_view text = request.header("Last-Event-ID").value_or("");
  if (text.empty()) return std::nullopt;
  const std::optional<std::int64_t> id = parse_integer(text);
  if (!id || *id < 0) {
    throw Problem(400, "bad_event_id",
                  in_quotes(text) + " is not an event's id. Send the last one that you got, or none.");
  }
  return id;
}

http::Reply get_events(Call& call) {
  const std::int64_t latest = call.store.feed().latest();
  const std::int64_t position = last_event_id(call.request).value_or(latest);
  auto source = std::make_unique<EventSource>(call.store, std::string(call.query.text("prefix").value_or("")),
                                              position);
  if (position > latest) {
    // The feed may be a moment behind the log, which knows whether the position exists.
    call.leave_network_thread();
    if (position > call.store.backend().latest_sequence()) source->tell_to_reload();
  }
  // The opening id lets a client resume even if it is cut off before its first event.
  return {.content_type = "text/event-stream",
          .headers = {{"Cache-Control", "no-store"}, {"X-Accel-Buffering", "no"}},
          .body = "retry: 1000\nid: " + std::to_string(position) + "\n\n",
          .live = std::move(source)};
}

}  // namespace

void add_event_routes(Routes& routes) { routes.push_back({"GET", "/v1/events", {"prefix"}, get_events}); }

}  // namespace keyrail
