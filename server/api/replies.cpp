#include "api/replies.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <utility>

#include "store/build_id.hpp"

namespace keyrail {
namespace {

class PieceStream final : public http::BodyStream {
 public:
  explicit PieceStream(Pieces pieces) : pieces_(std::move(pieces)) {}
  bool next(std::string& out) override { return pieces_(out); }

 private:
  Pieces pieces_;
};

std::string_view unquoted(std::string_view tag) {
  return tag.size() >= 2 && tag.front() == '"' && tag.back() == '"' ? tag.substr(1, tag.size() - 2) : tag;
}

/// A tag as this server sent it. A proxy that compresses makes it weak (nginx) or appends the name of the
/// coding (Caddy, Apache), and a shell easily strips its quotes.
std::string_view original_tag(std::string_view tag) {
  constexpr std::array<std::string_view, 4> kCodings{"-gzip", "-br", "-zstd", "-deflate"};
  if (tag.starts_with("W/")) tag.remove_prefix(2);
  tag = unquoted(tag);
  for (;;) {
    const auto* coding = std::ranges::find_if(kCodings, [&](auto suffix) { return tag.ends_with(suffix); });
    if (coding == kCodings.end()) return tag;
    tag.remove_suffix(coding->size());
  }
}

/// Whether any entry of a header's list is "*" or passes `matches`.
template <class Matches>
bool any_tag(std::string_view list, const Matches& matches) {
  while (!list.empty()) {
    const std::string_view tag = list.substr(0, list.find_first_of(", \t"));
    list.remove_prefix(std::min(list.size(), tag.size() + 1));
    if (tag == "*" || matches(original_tag(tag))) return true;
  }
  return false;
}

std::string title_of(std::string_view code) {
  std::string title(code);
  std::ranges::replace(title, '_', ' ');
  title.front() = static_cast<char>(title.front() - 'a' + 'A');
  return title;
}

}  // namespace

http::Reply json_reply(std::string body, int status) {
  body += '\n';
  return {.status = status, .content_type = kJson, .body = std::move(body)};
}

http::Reply problem_reply(const Problem& problem) {
  std::string body;
  JsonWriter json(body);
  json.begin_object().key("title").text(title_of(problem.code())).key("status").number(problem.status());
  json.key("code").text(problem.code()).key("detail").text(problem.what());
  if (problem.pointer()) json.key("pointer").text(*problem.pointer());
  if (problem.parameter()) json.key("parameter").text(*problem.parameter());
  if (!problem.dependants().empty()) json.key("dependants").raw(problem.dependants());
  json.end_object();

  http::Reply reply = json_reply(std::move(body), problem.status());
  reply.content_type = "application/problem+json";
  if (problem.status() == 401) reply.headers.emplace_back("WWW-Authenticate", "Bearer");
  if (problem.status() == 503) reply.headers.emplace_back("Retry-After", "1");
  return reply;
}

http::Reply pieces_reply(std::string_view content_type, Pieces pieces) {
  http::Reply reply{.content_type = content_type};
  if (pieces(reply.body)) reply.stream = std::make_unique<PieceStream>(std::move(pieces));
  return reply;
}

JsonWriter& begin_identified(JsonWriter& json, const Snapshot& snapshot) {
  return json.begin_object()
      .key("id")
      .text(snapshot.address.id)
      .key("revision")
      .number(snapshot.version.revision);
}

std::string identity_members(const Snapshot& snapshot) {
  // An id needs no escaping.
  return R"("id":")" + snapshot.address.id + R"(","revision":)" + std::to_string(snapshot.version.revision);
}

// A fast hash is enough: the input is either a random tag or public bytes.
TagMixer& TagMixer::add(std::string_view text) {
  constexpr std::uint64_t kOddMultiplier = 0x9E3779B97F4A7C15;
  state_ = (state_ ^ std::hash<std::string_view>{}(text)) * kOddMultiplier;
  return *this;
}

std::string TagMixer::tag() const {
  std::array<char, 16> digits{};
  return {digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), state_, 16).ptr};
}

std::string stored_etag(std::string_view tag) { return '"' + std::string(tag) + '"'; }

std::string computed_etag(std::string_view tag) {
  const std::string_view build = build_id();
  std::string etag;
  etag.reserve(tag.size() + build.size() + 3);
  etag += '"';
  etag += tag;
  if (!tag.ends_with(build)) etag.append(".").append(build);
  etag += '"';
  return etag;
}

void add_etag(http::Reply& reply, std::string_view tag) {
  reply.headers.emplace_back("ETag", stored_etag(tag));
}

bool client_has(const http::Request& request, std::string_view etag) {
  return any_tag(request.header("If-None-Match").value_or(""),
                 [&](std::string_view given) { return given == unquoted(etag); });
}

Store::Precondition precondition_of(const http::Request& request) {
  return [&request](const std::optional<Version>& current) {
    // The tag of anything computed from a revision is the revision's tag, perhaps with a dot and a suffix.
    const auto is_current = [&](std::string_view given) {
      return given.substr(0, given.find('.')) == current->tag;
    };
    if (const auto wanted = request.header("If-Match");
        wanted && !(current && any_tag(*wanted, is_current))) {
      throw Problem(
          412, "precondition_failed",
          current
              ? "The document has changed since you read it, and is at revision " +
                    std::to_string(current->revision) + ". Read it again, and redo your change."
              : "The document has been deleted since you read it. To store it again, leave out If-Match.");
    }
    if (const auto unwanted = request.header("If-None-Match");
        unwanted && current && any_tag(*unwanted, is_current)) {
      throw Problem(412, "precondition_failed",
                    "The document exists already. To replace it, leave out If-None-Match.");
    }
  };
}

}  // namespace keyrail
