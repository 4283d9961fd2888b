#pragma once

#include <memory>
#include <string>
#include <string_view>

namespace keyrail::fuzz {

struct Answer {
  int status = 0;
  std::string body;

  [[nodiscard]] bool is_good() const { return status < 300; }
};

/// The whole API on a temporary database, with small limits and no sockets.
class LocalServer {
 public:
  LocalServer();
  ~LocalServer();
  LocalServer(const LocalServer&) = delete;
  LocalServer& operator=(const LocalServer&) = delete;

  /// Throws std::logic_error for a reply that no input may cause: a 5xx, a stream that breaks off, JSON that
  /// is not JSON, a number that is not finite, or work that had to be stopped.
  Answer ask(std::string_view method, const std::string& target, std::string_view body = {});

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace keyrail::fuzz
