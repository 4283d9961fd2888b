#pragma once

#include <atomic>

#include "api/access.hpp"
#include "api/reply_cache.hpp"
#include "api/router.hpp"
#include "api/work_limit.hpp"

namespace keyrail {

struct ServiceOptions {
  std::shared_ptr<const http::Metrics> metrics;
  /// How long a shared cache may keep a reply about a numbered revision. Numbers start again after a delete.
  std::size_t revision_seconds = 60;
  /// Whether it may do so even if the reply needed a token. That is safe only if the cache obeys Vary.
  bool public_cache = false;
  WorkLimits work;
  /// The most memory for replies that are kept because they were slow to make.
  std::size_t kept_reply_bytes = std::size_t{128} << 20U;
};

/// The whole API: checks access, finds the route, runs it on the right thread, and turns errors into replies.
class Service final : public http::Handler {
 public:
  /// The store must outlive this, and every reply.
  Service(Store& store, Access access, const Limits& limits, ServiceOptions options = {});

  std::optional<http::Reply> screen(const http::Request& head) override;
  http::Outcome handle(http::Request& request) override;
  http::Reply refuse(const http::Request& head, const http::Refusal& refusal) override;

  [[nodiscard]] std::size_t kept_reply_bytes() const { return replies_.bytes(); }

 private:
  /// Throws a Problem unless the request is allowed. The route is null if there is none for its method.
  [[nodiscard]] Router::Match admit(const http::Request& request) const;
  [[nodiscard]] http::Reply without_route(const http::Request& request) const;
  void warn_if_forwarded(const http::Request& request) const;
  /// Runs a route on the calling thread.
  [[nodiscard]] http::Reply run(const Route& route, Call& call) const;
  /// What `make` returns, or the problem that it throws, with the headers that every reply has.
  template <class Make>
  http::Reply answer(const http::Request& request, const Make& make) const;

  Store& store_;
  Access access_;
  Limits limits_;
  ServiceOptions options_;
  Router router_;
  mutable ReplyCache replies_;
  mutable std::atomic<bool> has_warned_of_proxy_ = false;
};

}  // namespace keyrail
