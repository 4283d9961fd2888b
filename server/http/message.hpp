#pragma once

// Plain requests and replies: all that the routes and the transport know of each other.

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace keyrail::http {

/// The views stay valid until the reply has been sent.
struct Request {
  std::string_view method;
  std::string_view target;  ///< Path and query, still percent-encoded.
  std::vector<std::pair<std::string_view, std::string_view>> headers;
  std::string body;

  /// The first header of that name, whatever its case.
  [[nodiscard]] std::optional<std::string_view> header(std::string_view name) const;
};

/// A body too large to hold, made a piece at a time as the client takes it.
class BodyStream {
 public:
  virtual ~BodyStream() = default;

  /// Appends the next piece to `out` and says whether more follows. Runs on a worker thread.
  /// An exception ends the connection, so that the client cannot take the body for whole.
  virtual bool next(std::string& out) = 0;
};

struct Reply {
  int status = 200;
  std::string_view content_type;                                  ///< A literal; empty with no body.
  std::vector<std::pair<std::string_view, std::string>> headers;  ///< The names are literals.
  std::string body;
  std::unique_ptr<BodyStream> stream;  ///< If set, its pieces follow `body`.
};

/// Where slow work runs. Writes have threads of their own, so that waiting for the disk delays no read.
enum class Lane : std::uint8_t { compute, write };

/// Work that must stay off the network threads.
struct Job {
  Lane lane = Lane::compute;
  std::function<Reply()> run;
};

using Outcome = std::variant<Reply, Job>;

/// A request that the transport itself turns down.
struct Refusal {
  int status = 400;
  std::string_view code;
  std::string detail;
};

/// What a server serves. Every function is called on network threads, many at once, and must not block.
class Handler {
 public:
  virtual ~Handler() = default;

  /// Sees a request that has a body before that body is read. A reply turns it away unread.
  virtual std::optional<Reply> screen(const Request& head) = 0;

  /// Answers a whole request, which outlives the job or stream that this returns.
  /// For HEAD, the transport drops the body of the reply.
  virtual Outcome handle(Request& request) = 0;

  /// Words a refusal. `head` holds as much of the request as could be read, perhaps nothing.
  virtual Reply refuse(const Request& head, const Refusal& refusal) = 0;
};

}  // namespace keyrail::http
