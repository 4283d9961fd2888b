#pragma once

#include <optional>
#include <string>
#include <utility>

#include "api/route.hpp"

namespace keyrail {

inline constexpr std::string_view kJson = "application/json";

http::Reply json_reply(std::string body, int status = 200);
http::Reply problem_reply(const Problem& problem);

/// Makes the first piece now, while a failure can still become an error reply, and streams the others.
http::Reply pieces_reply(std::string_view content_type, Pieces pieces);

/// Opens an object with the document's id and revision.
JsonWriter& begin_identified(JsonWriter& json, const Snapshot& snapshot);

/// The same two members as text, without the brace.
std::string identity_members(const Snapshot& snapshot);

/// Hashes several tags, or other bytes, into one tag.
class TagMixer {
 public:
  TagMixer& add(std::string_view text);
  [[nodiscard]] std::string tag() const;

 private:
  std::uint64_t state_ = 0xCBF29CE484222325;
};

/// For the reply to a write, with the tag of the revision that it made.
void add_etag(http::Reply& reply, std::string_view tag);

/// The value of an ETag header.
std::string stored_etag(std::string_view tag);
/// The same for a computed reply, whose tag must end with the program's build id. The tag of a revision that
/// this build wrote does so already; any other gets it as a suffix.
std::string computed_etag(std::string_view tag);

/// Whether If-None-Match says that the client has the reply with this ETag.
bool client_has(const http::Request& request, std::string_view etag);

/// 304 if the client has the reply, or else what `make` returns; with the ETag either way.
template <class Make>
http::Reply conditional_reply(const Call& call, std::string etag, const Make& make) {
  http::Reply reply = client_has(call.request, etag) ? http::Reply{304} : make();
  reply.headers.emplace_back("ETag", std::move(etag));
  return reply;
}

/// A conditional reply that the program computes from the data that `tag` stands for. Its ETag also changes
/// with each build of the program. If `tag` is a revision's, or that and ".SUFFIX", it serves in If-Match.
template <class Make>
http::Reply tagged_reply(const Call& call, std::string_view tag, const Make& make) {
  return conditional_reply(call, computed_etag(tag), make);
}

/// A conditional reply that is a stored revision itself. Its ETag is the one that its write was given.
template <class Make>
http::Reply revision_reply(const Call& call, const Version& version, const Make& make) {
  return conditional_reply(call, stored_etag(version.tag), make);
}

/// Checks a write's If-Match and If-None-Match. The request must outlive it.
Store::Precondition precondition_of(const http::Request& request);

}  // namespace keyrail
