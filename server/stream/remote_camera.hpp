#pragma once

// A stored camera, as a client of its server sees it.

#include <optional>
#include <stdexcept>
#include <string>

#include "curve/math/grid.hpp"
#include "http/client.hpp"
#include "stream/take.hpp"

namespace keyrail::stream {

/// The server cannot answer now, but may later.
class Unavailable : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Everything here throws Unavailable, or else std::runtime_error if only a change to the camera can help.
class RemoteCamera {
 public:
  /// Throws a Problem if the URL or the token is malformed. `id` must be legal.
  RemoteCamera(std::string_view url, std::string token, std::string id, FrameRate rate);

  /// Opens the stream of changes, in place of any earlier one. Do so before fetch(), to miss none.
  void subscribe(const std::stop_token& stop);
  /// Returns when the camera, or something that it refers to, may have changed.
  void await_change();
  /// The camera as of the last change that was seen, or later.
  [[nodiscard]] Take fetch(const std::stop_token& stop) const;

 private:
  [[nodiscard]] http::GetRequest request(const std::string& path, const std::stop_token& stop) const;
  [[nodiscard]] std::vector<Frame> frames(const std::string& times, const std::stop_token& stop) const;
  /// Waits for more of the stream of changes, and says whether it concerns the camera.
  bool read_events();
  void require_success(http::Download& reply) const;
  [[noreturn]] void lose_server(std::string_view cause) const;

  std::string url_;
  http::HostAndPort server_;
  std::string base_path_;
  std::string token_;
  std::string id_;
  FrameRate rate_;
  std::optional<http::Download> events_;
  std::string unread_;    ///< The start of a line of events.
  std::string position_;  ///< The id of the last event.
};

}  // namespace keyrail::stream
