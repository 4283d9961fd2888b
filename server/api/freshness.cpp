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

void await_sequence(const Call& call) {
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
}

bool is_pinned(const Query& query) {
  // A camera's clearance is from whatever the surface is now.
  return query.has("revision") && !query.has("surface");
}

void let_caches_keep(http::Reply& reply, std::size_t seconds) {
  if (reply.status != 200 && reply.status != 304) return;
  reply.headers.emplace_back("Cache-Control", "public, max-age=0, s-maxage=" + std::to_string(seconds));
  // A cache must not hand a reply to a client with another token, or to a page that it was not meant for.
  reply.headers.emplace_back("Vary", "Authorization, Origin");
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
