#include "stream/udp_sender.hpp"

#include <netdb.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>

namespace keyrail::stream {

UdpSender::UdpSender(const http::HostAndPort& receiver) : name_(receiver.text()) {
  const addrinfo hints{.ai_socktype = SOCK_DGRAM};
  addrinfo* found = nullptr;
  if (const int error =
          ::getaddrinfo(receiver.host.c_str(), std::to_string(receiver.port).c_str(), &hints, &found);
      error != 0)
    throw std::runtime_error("Cannot find " + receiver.host + ": " + ::gai_strerror(error) + ".");
  const std::unique_ptr<addrinfo, decltype(&::freeaddrinfo)> addresses(found, ::freeaddrinfo);
  // Unreal listens only on IPv4, and UDP cannot tell that nobody does on IPv6.
  const addrinfo* chosen = found;
  while (chosen != nullptr && chosen->ai_family != AF_INET) chosen = chosen->ai_next;
  if (chosen == nullptr) chosen = found;
  address_size_ = chosen->ai_addrlen;
  std::memcpy(&address_, chosen->ai_addr, address_size_);
  socket_ = ::socket(chosen->ai_family, SOCK_DGRAM, 0);
  if (socket_ < 0)
    throw std::system_error(errno, std::generic_category(), "Cannot open a socket for " + name_);
}

UdpSender::~UdpSender() { ::close(socket_); }

std::error_code UdpSender::send(std::string_view packet) const {
  const auto* address = reinterpret_cast<const sockaddr*>(&address_);
  if (::sendto(socket_, packet.data(), packet.size(), MSG_DONTWAIT, address, address_size_) >= 0) return {};
  return {errno, std::generic_category()};
}

}  // namespace keyrail::stream
