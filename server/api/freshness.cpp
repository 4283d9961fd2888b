#include "api/freshness.hpp"

#include <algorithm>

#include "curve/base/number_text.hpp"

namespace keyrail {
namespace {

constexpr std::string_view kSequenceHeader = "Keyrail-Sequence";

}  // namespace

void add_sequence(http::Reply& reply, const Store& store) {
  reply.headers.emplace_back(kSequenceHeader, std::to_string(store.sequence()));
}

void await_sequence(const Call& call, const Route& route) {
  const std::optional<std::string_view> text = call.request.header(kSequenceHeader);
  if (!text) return;
  const std::int64_t wanted = parse_integer(*text).value_or(-1);
  if (wanted < 0) {
    throw Problem(400, "bad_sequence",
                  "Keyrail-Sequence is " + in_quotes(*text) +
                      ", not a whole number. Send the one that a write's reply had, or an event's id.");
  }
  if (wanted <= call.store.feed().latest()) return;
  call.leave_network_thread();
  call.store.catch_up();
  // A write and a subscription go ahead, since their replies tell the client where the log really is.
  const std::int64_t latest = call.store.feed().latest();
  if (wanted <= latest || route.need == Need::write || route.path == "/v1/events") return;
  throw Problem(503, "sequence_ahead",
                "Keyrail-Sequence is " + std::to_string(wanted) + ", but the change log ends at " +
                    std::to_string(latest) +
                    ". Try again. If the server's data was replaced, send the request without that header.");
}

bool is_pinned(const Query& query) {
  // A report's clearance uses the latest revision of the surface.
  return query.has("revision") && !query.has("surface");
}

void let_caches_keep(http::Reply& reply, std::size_t seconds) {
  if (reply.status != 200 && reply.status != 304) return;
  reply.headers.emplace_back("Cache-Control", "public, max-age=0, s-maxage=" + std::to_string(seconds));
  // A cache must not hand a reply to a client with another token, or to a page that it was not meant for.
  reply.headers.emplace_back("Vary", "Authorization, Origin");
}

void require_revalidation(http::Reply& reply, Audience audience) {
  constexpr std::string_view kName = "Cache-Control";
  if (std::ranges::any_of(reply.headers, [&](const auto& header) { return header.first == kName; })) return;
  reply.headers.emplace_back(kName, audience == Audience::anyone ? "no-cache" : "private, no-cache");
}

void merge_vary_headers(http::Reply& reply) {
  const auto is_vary = [](const auto& header) { return header.first == "Vary"; };
  const auto first = std::ranges::find_if(reply.headers, is_vary);
  if (first == reply.headers.end()) return;
  for (auto other = first + 1; other != reply.headers.end(); ++other) {
    if (is_vary(*other) && first->second.find(other->second) == std::string::npos)
      first->second += ", " + other->second;
  }
  reply.headers.erase(std::remove_if(first + 1, reply.headers.end(), is_vary), reply.headers.end());
}

}  // namespace keyrail
