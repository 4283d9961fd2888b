#include "api/service.hpp"

#include <spdlog/spdlog.h>

#include <utility>

#include "api/delivery.hpp"
#include "api/freshness.hpp"
#include "api/replies.hpp"
#include "http/log.hpp"

namespace keyrail {
namespace {

bool is_cacheable(const http::Request& request) {
  return request.method == "GET" || request.method == "HEAD";
}

}  // namespace

Service::Service(Store& store, Access access, const Limits& limits, ServiceOptions options)
    : store_(store),
      access_(std::move(access)),
      limits_(limits),
      options_(std::move(options)),
      router_(all_routes()),
      replies_(options_.kept_reply_bytes) {}

template <class Make>
http::Reply Service::answer(const http::Request& request, const Make& make) const {
  http::Reply reply;
  try {
    reply = make();
  } catch (const Problem& problem) {
    // An outage is logged once by the store, not by each request that it turns away.
    if (problem.status() >= 500 && problem.status() != 503)
      http::log_failure(request, std::current_exception());
    reply = problem_reply(problem);
  } catch (const TooMuch& error) {
    reply = problem_reply({400, "too_much", error.what()});
  }
  if (is_cacheable(request))
    require_revalidation(reply, access_.has_tokens() ? Audience::token_holder : Audience::anyone);
  access_.add_cors_headers(request, reply);
  merge_vary_headers(reply);
  return reply;
}

void Service::warn_if_forwarded(const http::Request& request) const {
  if (access_.has_tokens() || has_warned_of_proxy_ || !is_forwarded(request)) return;
  if (has_warned_of_proxy_.exchange(true)) return;
  spdlog::warn(
      "A request was forwarded by a proxy, but this server asks for no token, so whoever reaches the proxy "
      "can read and change every document. Set --token, unless the proxy checks access itself.");
}

Router::Match Service::admit(const http::Request& request) const {
  warn_if_forwarded(request);
  access_.check_site(request);
  // A browser's preflight cannot carry a token.
  if (request.method == "OPTIONS") return {};
  const std::string_view path = request.path();
  Router::Match match = router_.find(request.method, path);
  if (match.route != nullptr && match.route->preview &&
      Query(request.query()).flag("preview").value_or(false))
    match.route = match.route->preview.get();
  const Need without_route = path == "/v1" || path.starts_with("/v1/") ? Need::read : Need::nothing;
  access_.check_need(request, match.route != nullptr ? match.route->need : without_route);
  return match;
}

http::Reply Service::without_route(const http::Request& request) const {
  const std::string_view path = request.path();
  std::string methods = router_.methods_of(path);
  if (methods.empty())
    throw Problem(404, "unknown_path", "There is no " + in_quotes(path) + ". " + router_.suggest(path));
  http::Reply reply = request.method == "OPTIONS"
                          ? http::Reply{204}
                          : problem_reply({405, "method_not_allowed",
                                           in_quotes(path) + " takes " + methods + ", not " +
                                               in_quotes(request.method) + "."});
  reply.headers.emplace_back("Allow", std::move(methods));
  return reply;
}

http::Reply Service::run(const Route& route, Call& call) const {
  await_sequence(call, route);
  // Samples are made faster than they can be compressed, and are seldom asked for twice.
  const bool is_direct = !is_cacheable(call.request) || route.path.ends_with("/samples");
  const auto make = [&] { return run_within(options_.work, route, call); };
  http::Reply reply = is_direct ? make() : deliver(call, replies_, make);
  if (route.need == Need::write) {
    add_sequence(reply, store_);
  } else if (is_pinned(call.query) && (!call.source || call.source->references.empty()) &&
             is_cacheable(call.request) && options_.revision_seconds > 0 &&
             (options_.public_cache || !access_.has_tokens())) {
    let_caches_keep(reply, options_.revision_seconds);
  }
  return reply;
}

std::optional<http::Reply> Service::screen(const http::Request& head) {
  try {
    (void)admit(head);
    return std::nullopt;
  } catch (const Problem& problem) {
    return answer(head, [&] { return problem_reply(problem); });
  }
}

http::Outcome Service::handle(http::Request& request) {
  std::optional<http::Job> job;
  http::Reply reply = answer(request, [&]() -> http::Reply {
    const auto [route, variable] = admit(request);
    if (route == nullptr) return without_route(request);
    Call call{request,
              store_,
              limits_,
              route->collection,
              percent_decoded(variable),
              Query(request.query()),
              route->lane,
              options_.metrics.get()};
    call.query.allow_only(route->parameters);
    try {
      if (call.lane == kNetworkThread) return run(*route, call);
    } catch (const NeedsWorker& needs) {
      call.lane = needs.lane;
    }
    const http::Lane lane = *call.lane;
    job = {lane,
           [this, route = route, call = std::move(call)]() mutable {
             return answer(call.request, [&] { return run(*route, call); });
           },
           route->need == Need::write};
    return {};
  });
  if (job) return std::move(*job);
  return reply;
}

http::Reply Service::refuse(const http::Request& head, const http::Refusal& refusal) {
  return answer(head, [&] { return problem_reply({refusal.status, refusal.code, refusal.detail}); });
}

}  // namespace keyrail
