#pragma once

#include <sys/socket.h>

#include <string_view>
#include <system_error>

#include "http/client.hpp"

namespace keyrail::stream {

/// Sends datagrams to one address, whether or not anything listens there.
class UdpSender {
 public:
  /// Throws std::runtime_error if the host is unknown.
  explicit UdpSender(const http::HostAndPort& receiver);
  ~UdpSender();
  UdpSender(const UdpSender&) = delete;
  UdpSender& operator=(const UdpSender&) = delete;

  /// Never waits.
  [[nodiscard]] std::error_code send(std::string_view packet) const;
  [[nodiscard]] const std::string& name() const { return name_; }

 private:
  std::string name_;
  sockaddr_storage address_{};
  socklen_t address_size_ = 0;
  int socket_ = -1;
};

}  // namespace keyrail::stream
