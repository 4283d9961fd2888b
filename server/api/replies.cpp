#include "api/replies.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <utility>

namespace keyrail {
namespace {

class PieceStream final : public http::BodyStream {
 public:
  explicit PieceStream(Pieces pieces) : pieces_(std::move(pieces)) {}
  bool next(std::string& out) override { return pieces_(out); }

 private:
  Pieces pieces_;
};

/// Whether any entry of a header's list is "*" or passes `matches`. A tag is taken with or without its
/// quotes, which a shell so easily strips, and weak too, as a proxy that compresses makes it.
template <class Matches>
bool any_tag(std::string_view list, const Matches& matches) {
  while (!list.empty()) {
    std::string_view tag = list.substr(0, list.find_first_of(", \t"));
    list.remove_prefix(std::min(list.size(), tag.size() + 1));
    if (tag == "*") return true;
    if (tag.starts_with("W/")) tag.remove_prefix(2);
    if (tag.size() >= 2 && tag.front() == '"' && tag.back() == '"') tag = tag.substr(1, tag.size() - 2);
    if (matches(tag)) return true;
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

// What goes in is random already, or is not a secret.
TagMixer& TagMixer::add(std::string_view text) {
  constexpr std::uint64_t kOddMultiplier = 0x9E3779B97F4A7C15;
  state_ = (state_ ^ std::hash<std::string_view>{}(text)) * kOddMultiplier;
  return *this;
}

std::string TagMixer::tag() const {
  std::array<char, 16> digits{};
  return {digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), state_, 16).ptr};
}

void add_etag(http::Reply& reply, std::string_view tag) {
  std::string quoted;
  quoted.reserve(tag.size() + 2);
  quoted.append("\"").append(tag) += '"';
  reply.headers.emplace_back("ETag", std::move(quoted));
}

bool client_has(const http::Request& request, std::string_view tag) {
  return any_tag(request.header("If-None-Match").value_or(""),
                 [&](std::string_view given) { return given == tag; });
}

Store::Precondition precondition_of(const http::Request& request) {
  return [&request](const std::optional<Version>& current) {
    // The tags of a document's other forms, such as its samples as CSV, add a suffix to its own.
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
