#pragma once

#include <optional>
#include <string>

#include "api/route.hpp"

namespace keyrail {

inline constexpr std::string_view kJson = "application/json";

http::Reply json_reply(std::string body, int status = 200);
http::Reply problem_reply(const Problem& problem);

/// Makes the first piece now, so that its problems are still errors, and streams any others.
http::Reply pieces_reply(std::string_view content_type, Pieces pieces);

/// Opens an object with the document's id and revision.
JsonWriter& begin_identified(JsonWriter& json, const Snapshot& snapshot);

/// The same two members as text, without the brace.
std::string identity_members(const Snapshot& snapshot);

/// A tag for a reply that depends on several others, or on bytes.
class TagMixer {
 public:
  TagMixer& add(std::string_view text);
  [[nodiscard]] std::string tag() const;

 private:
  std::uint64_t state_ = 0xCBF29CE484222325;
};

void add_etag(http::Reply& reply, std::string_view tag);

/// Whether If-None-Match says that the client has the reply with this tag.
bool client_has(const http::Request& request, std::string_view tag);

/// 304 if the client has it, or else what `make` returns; with the ETag either way.
template <class Make>
http::Reply tagged_reply(const Call& call, std::string_view tag, const Make& make) {
  http::Reply reply = client_has(call.request, tag) ? http::Reply{304} : make();
  add_etag(reply, tag);
  return reply;
}

/// Checks a write's If-Match and If-None-Match. The request must outlive it.
Store::Precondition precondition_of(const http::Request& request);

}  // namespace keyrail
