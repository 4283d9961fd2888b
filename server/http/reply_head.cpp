#include "http/reply_head.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdio>
#include <ctime>

namespace keyrail::http {
namespace {

struct Status {
  int code;
  std::string_view reason;
};

constexpr auto kStatuses = std::to_array<Status>({
    {200, "OK"},
    {201, "Created"},
    {204, "No Content"},
    {304, "Not Modified"},
    {400, "Bad Request"},
    {401, "Unauthorized"},
    {403, "Forbidden"},
    {404, "Not Found"},
    {405, "Method Not Allowed"},
    {408, "Request Timeout"},
    {409, "Conflict"},
    {412, "Precondition Failed"},
    {413, "Content Too Large"},
    {414, "URI Too Long"},
    {417, "Expectation Failed"},
    {422, "Unprocessable Content"},
    {431, "Request Header Fields Too Large"},
    {500, "Internal Server Error"},
    {501, "Not Implemented"},
    {503, "Service Unavailable"},
    {507, "Insufficient Storage"},
});

/// Empty for an unlisted status, which HTTP allows.
std::string_view reason_of(int status) {
  const auto* found = std::ranges::find(kStatuses, status, &Status::code);
  return found == kStatuses.end() ? "" : found->reason;
}

void append_number(std::string& out, std::size_t number, int base = 10) {
  std::array<char, 20> digits{};
  const char* end = std::to_chars(digits.begin(), digits.end(), number, base).ptr;
  out.append(digits.data(), static_cast<std::size_t>(end - digits.data()));
}

/// Formatted once a second on each thread, and without strftime, whose names follow the locale.
std::string_view date_line() {
  static constexpr std::array kDays{"Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"};
  static constexpr std::array kMonths{"Jan", "Feb", "Mar", "Apr", "May", "Jun",
                                      "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"};
  thread_local std::time_t formatted = -1;
  thread_local std::array<char, 96> line{};
  thread_local int size = 0;
  if (const std::time_t now = std::time(nullptr); now != formatted) {
    std::tm utc{};
    gmtime_r(&now, &utc);
    size = std::snprintf(line.data(), line.size(), "Date: %s, %02d %s %d %02d:%02d:%02d GMT\r\n",
                         kDays.at(utc.tm_wday), utc.tm_mday, kMonths.at(utc.tm_mon), utc.tm_year + 1900,
                         utc.tm_hour, utc.tm_min, utc.tm_sec);
    formatted = now;
  }
  return {line.data(), static_cast<std::size_t>(size)};
}

void append_header(std::string& out, std::string_view name, std::string_view value) {
  const std::size_t start = out.size();
  out.resize(start + name.size() + value.size() + 4);
  char* next = std::ranges::copy(name, &out[start]).out;
  *next++ = ':';
  *next++ = ' ';
  const auto printable = [](char c) { return static_cast<unsigned char>(c) < ' ' || c == '\x7f' ? ' ' : c; };
  std::ranges::copy(kLineEnd, std::ranges::transform(value, next, printable).out);
}

}  // namespace

Framing framing_of(const Reply& reply, Version client) {
  if (reply.status == 204 || reply.status == 304) return Framing::no_body;
  if (!reply.stream && !reply.live) return Framing::length;
  return client == Version::http_1_1 ? Framing::chunked : Framing::until_close;
}

void append_head(std::string& out, const Reply& reply, Version client, Persistence persistence) {
  out += "HTTP/1.1 ";
  append_number(out, static_cast<std::size_t>(reply.status));
  out += ' ';
  out += reason_of(reply.status);
  out += kLineEnd;
  out += date_line();

  const Framing framing = framing_of(reply, client);
  if (framing != Framing::no_body && !reply.content_type.empty())
    append_header(out, "Content-Type", reply.content_type);
  if (framing == Framing::length) {
    out += "Content-Length: ";
    append_number(out, reply.body.size());
    out += kLineEnd;
  } else if (framing == Framing::chunked) {
    out += "Transfer-Encoding: chunked\r\n";
  }

  if (persistence == Persistence::close) {
    out += "Connection: close\r\n";
  } else if (client == Version::http_1_0) {
    out += "Connection: keep-alive\r\n";
  }
  for (const auto& [name, value] : reply.headers) append_header(out, name, value);
  out += kLineEnd;
}

void append_chunk_size(std::string& out, std::size_t size) {
  append_number(out, size, 16);
  out += kLineEnd;
}

}  // namespace keyrail::http
