#include "api/service.hpp"

#include <utility>

#include "api/freshness.hpp"
#include "api/replies.hpp"
#include "api/work_limit.hpp"
#include "http/log.hpp"

namespace keyrail {

Service::Service(Store& store, Access access, const Limits& limits, ServiceOptions options)
    : store_(store),
      access_(std::move(access)),
      limits_(limits),
      options_(std::move(options)),
      router_(all_routes()) {}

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
  access_.add_cors_headers(request, reply);
  merge_vary_headers(reply);
  return reply;
}

Router::Match Service::admit(const http::Request& request) const {
  access_.check_site(request);
  // A browser's preflight cannot carry a token.
  if (request.method == "OPTIONS") return {};
  const std::string_view path = request.path();
  Router::Match match = router_.find(request.method, path);
  if (match.route != nullptr && match.route->preview &&
      Query(request.query()).flag("preview").value_or(false))
    match.route = match.route->preview.get();
  const Need without_route = path == "/v1" || path.starts_with("/v1/") ? Need::read : Need::nothing;
  access_.check_token(request, match.route != nullptr ? match.route->need : without_route);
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
  await_sequence(call);
  http::Reply reply = run_within(std::chrono::seconds(options_.work_seconds), route, call);
  if (route.need == Need::write) {
    add_sequence(reply, store_);
  } else if (options_.revision_seconds > 0 && is_pinned(call.query)) {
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
