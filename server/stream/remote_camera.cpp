#include "stream/remote_camera.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "curve/base/number_text.hpp"
#include "document/json/problem.hpp"

namespace keyrail::stream {
namespace {

/// Three of the server's heartbeats.
constexpr std::chrono::seconds kLongestSilence{45};

bool is_visible_ascii(std::string_view text) {
  return std::ranges::all_of(text, [](char c) { return c > ' ' && c <= '~'; });
}

bool is_control(unsigned char c) { return c < ' ' || c == 0x7F; }

/// Empty unless `json` is an object with such a member. It is made safe to print.
std::string text_member(const nlohmann::json& json, const char* name) {
  const auto member = json.find(name);
  std::string text = member != json.end() && member->is_string() ? member->get<std::string>() : "";
  std::ranges::replace_if(text, is_control, ' ');
  return text;
}

nlohmann::json parsed_or_discarded(std::string_view text) {
  return nlohmann::json::parse(text, nullptr, false);
}

}  // namespace

RemoteCamera::RemoteCamera(std::string_view url, std::string token, std::string id, FrameRate rate)
    : token_(std::move(token)), id_(std::move(id)), rate_(rate) {
  constexpr std::string_view kScheme = "http://";
  constexpr std::uint16_t kHttpPort = 80;
  if (url.starts_with("https://")) {
    throw Problem::in_query(
        "bad_parameter", "url",
        "This command has no TLS. Give the server's own http:// address, or that of a tunnel to it.");
  }
  while (url.ends_with('/')) url.remove_suffix(1);
  const std::string_view rest = url.substr(std::min(url.size(), kScheme.size()));
  const std::string_view authority = rest.substr(0, rest.find('/'));
  const auto server = http::HostAndPort::parse(authority, kHttpPort);
  // The URL is not quoted, since a wrong one may hold a password.
  if (!url.starts_with(kScheme) || !server || !is_visible_ascii(url) ||
      url.find_first_of("?#") != std::string_view::npos)
    throw Problem::in_query("bad_parameter", "url",
                            "Give the server's address as http://HOST:PORT, with no user or query.");
  if (std::ranges::any_of(token_, is_control))
    throw Problem::in_query("bad_parameter", "token",
                            "The token has a line break or another control character.");
  url_ = url;
  server_ = *server;
  base_path_ = rest.substr(authority.size());
}

http::GetRequest RemoteCamera::request(const std::string& path, const std::stop_token& stop) const {
  http::GetRequest request{server_, base_path_ + path, {}, kLongestSilence, stop};
  if (!token_.empty()) request.headers.emplace_back("Authorization", "Bearer " + token_);
  return request;
}

void RemoteCamera::lose_server(std::string_view cause) const {
  throw Unavailable("Cannot reach the server at " + url_ + ": " + std::string(cause) + ".");
}

void RemoteCamera::require_success(http::Download& reply) const {
  const int status = reply.status();
  if (status == 200) return;
  const nlohmann::json problem = parsed_or_discarded(reply.read_all());
  const std::string code = text_member(problem, "code");
  if (code == "reply_too_large")
    throw std::runtime_error(
        "The camera has more frames than the server sends in one reply. Lower --fps, or shorten the camera.");
  if (status == 401)
    throw Unavailable(token_.empty() ? "The server needs a token. Set KEYRAIL_TOKEN, or give --token."
                                     : "The server does not accept the token.");
  const std::string detail = text_member(problem, "detail");
  if (code == "not_found" || (!code.empty() && (status == 400 || status == 422)))
    throw std::runtime_error(detail);
  throw Unavailable("The server at " + url_ + " answers " + std::to_string(status) +
                    (detail.empty() ? "." : ": " + detail));
}

void RemoteCamera::subscribe(const std::stop_token& stop) {
  unread_.clear();
  position_.clear();
  try {
    require_success(events_.emplace(request("/v1/events?prefix=" + id_, stop)));
  } catch (const http::ConnectionError& error) {
    lose_server(error.what());
  }
  if (!events_->header("Content-Type").starts_with("text/event-stream"))
    throw Unavailable("What answers at " + url_ + " is not a Keyrail server.");
  while (position_.empty()) read_events();
}

bool RemoteCamera::read_events() {
  try {
    if (!events_->read_some(unread_)) lose_server("it has closed the connection");
  } catch (const http::ConnectionError& error) {
    lose_server(error.what());
  }
  bool has_changed = false;
  std::string_view text = unread_;
  for (std::size_t end = 0; (end = text.find('\n')) != std::string_view::npos; text.remove_prefix(end + 1)) {
    const std::string_view line = text.substr(0, end);
    if (line.starts_with("id: ") && parse_integer(line.substr(4))) position_ = line.substr(4);
    if (!line.starts_with("data: ")) continue;
    // The revision is no guide: it stays the same when the change is to something that the camera refers to.
    const nlohmann::json event = parsed_or_discarded(line.substr(6));
    has_changed |= text_member(event, "change") == "reload" ||
                   (text_member(event, "collection") == "cameras" && text_member(event, "id") == id_);
  }
  unread_.erase(0, unread_.size() - text.size());
  return has_changed;
}

void RemoteCamera::await_change() {
  while (!read_events()) {
  }
}

std::vector<Frame> RemoteCamera::frames(const std::string& times, const std::stop_token& stop) const {
  http::GetRequest get =
      request("/v1/cameras/" + id_ + "/samples?" + times + '&' + std::string(kFrameQuery), stop);
  // Behind a balancer, this keeps a replica that lags from answering with the camera as it was.
  get.headers.emplace_back("Keyrail-Sequence", position_);
  try {
    http::Download reply(get);
    require_success(reply);
    return read_frames(reply.read_all());
  } catch (const http::ConnectionError& error) {
    lose_server(error.what());
  }
}

Take RemoteCamera::fetch(const std::stop_token& stop) const {
  // If the camera changes between these two requests, an event follows and it is fetched again.
  return {frames("fps=" + number_text(rate_.frames) + '/' + number_text(rate_.seconds), stop),
          frames("count=2", stop).back().time};
}

}  // namespace keyrail::stream
