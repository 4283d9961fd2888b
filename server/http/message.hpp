#pragma once

// Plain requests and replies: all that the routes and the transport know of each other.

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <exception>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace keyrail::http {

/// Whether two names are the same but for ASCII case.
[[nodiscard]] bool equal_ignoring_case(std::string_view a, std::string_view b);

/// What a worker may ask of the connection whose request it is working on.
class Supervisor {
 public:
  virtual ~Supervisor() = default;

  /// True once nobody will receive the reply: the client has left, or the server is stopping.
  [[nodiscard]] virtual bool is_cancelled() const = 0;

  /// Asks for the request's share of the server's memory budget to be `bytes`, its body included. If that is
  /// refused, the work must stop.
  [[nodiscard]] virtual bool reserve(std::size_t bytes) = 0;
};

/// Thrown by a job or a stream that stops because its request is cancelled. It is not logged as a failure.
class Cancelled : public std::exception {};

/// The views stay valid until the reply has been sent.
struct Request {
  std::string_view method;
  std::string_view target;  ///< Path and query, still percent-encoded.
  std::vector<std::pair<std::string_view, std::string_view>> headers;
  std::string body;
  std::string_view id;               ///< For the log; empty unless the log shows ids.
  Supervisor* supervisor = nullptr;  ///< Null if the request did not come over a connection.

  [[nodiscard]] std::string_view path() const { return target.substr(0, target.find('?')); }
  /// What follows the '?'.
  [[nodiscard]] std::string_view query() const {
    return target.substr(std::min(target.size(), path().size() + 1));
  }
  /// The first header of that name, whatever its case.
  [[nodiscard]] std::optional<std::string_view> header(std::string_view name) const;
};

/// A body too large to hold, made a piece at a time as the client takes it.
class BodyStream {
 public:
  virtual ~BodyStream() = default;

  /// Appends the next piece to `out` and says whether more follows. Runs on a worker thread.
  /// An exception ends the connection, so that the client can tell that the body is incomplete.
  virtual bool next(std::string& out) = 0;

  /// The memory that the stream keeps between pieces. It counts against the server's budget.
  [[nodiscard]] virtual std::size_t held_bytes() const { return 0; }
};

/// A body that stays open and gains bytes as things happen, as Server-Sent Events do. No two calls overlap.
/// The source is destroyed when the client leaves or stalls, when the server stops, or when a call throws.
class LiveSource {
 public:
  /// What the connection does once it has sent the bytes of a poll.
  enum class Next : std::uint8_t {
    wait,  ///< Sleep until woken.
    poll,  ///< Poll again: more is ready.
    work,  ///< Call work(), then poll again.
    end,   ///< Finish the reply.
  };

  struct Heartbeat {
    std::string_view bytes;              ///< Must be a string literal.
    std::chrono::milliseconds interval;  ///< The silence after which the bytes are sent.
  };

  virtual ~LiveSource() = default;

  /// Called once, before the first poll. `wake` asks for a poll. It never blocks or calls the source, and
  /// may be called from any thread at any time, even once the server is gone. Wakes may be merged.
  virtual void start(std::function<void()> wake) = 0;

  /// Appends a bounded amount of what is ready to `out`. Runs on a network thread and must not block.
  /// It is not called while the client has yet to take earlier bytes, so keep a position, not a queue.
  virtual Next poll(std::string& out) = 0;

  /// Does what may block, such as reading a backlog from disk. Runs on a worker thread.
  virtual void work() {}

  [[nodiscard]] virtual Heartbeat heartbeat() const = 0;
};

/// The transport adds Date, Connection, and Content-Length or Transfer-Encoding.
struct Reply {
  int status = 200;
  std::string_view content_type;                                  ///< A string literal; empty with no body.
  std::vector<std::pair<std::string_view, std::string>> headers;  ///< The names are literals.
  std::string body;
  std::unique_ptr<BodyStream> stream;  ///< If set, its pieces follow `body`.
  std::unique_ptr<LiveSource> live;    ///< Likewise, in place of `stream`. The connection ends with it.
};

/// Where slow work runs. Each has threads of its own, so that none of them waits for another.
enum class Lane : std::uint8_t {
  compute,   ///< What a read needs: loading a document, and making the pieces of a reply.
  analysis,  ///< What may take many seconds: reports, fitting, meshing and files.
  write,
};

/// Work that must stay off the network threads.
struct Job {
  Lane lane = Lane::compute;
  std::function<Reply()> run;
  bool changes_data = false;  ///< If so, its reply is sent even when the memory budget is used up.
};

using Outcome = std::variant<Reply, Job>;

/// A request that the transport itself refuses.
struct Refusal {
  int status = 400;
  std::string_view code;
  std::string detail;
};

/// What a server serves. Every function is called on network threads, many at once, and must not block.
class Handler {
 public:
  virtual ~Handler() = default;

  /// Sees a request that has a body before that body is read. Returning a reply refuses it unread.
  virtual std::optional<Reply> screen(const Request& head) = 0;

  /// Answers a whole request, which outlives the job or stream that this returns.
  /// For HEAD, the transport drops the body of the reply.
  virtual Outcome handle(Request& request) = 0;

  /// Makes the reply for a refusal. `head` holds as much of the request as could be read, perhaps nothing.
  virtual Reply refuse(const Request& head, const Refusal& refusal) = 0;
};

}  // namespace keyrail::http
