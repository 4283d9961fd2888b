#pragma once

// The real program, run as a user would run it.

#include <sys/types.h>

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "support/socket_client.hpp"

namespace keyrail::test {

/// A new folder, removed with all in it when this goes.
class TempFolder {
 public:
  TempFolder();
  ~TempFolder();
  TempFolder(const TempFolder&) = delete;
  TempFolder& operator=(const TempFolder&) = delete;

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  /// Returns the file's path.
  [[nodiscard]] std::string write(const std::string& name, const std::string& bytes) const;

 private:
  std::filesystem::path path_;
};

std::string read_file(const std::filesystem::path& path);

using Arguments = std::vector<std::string>;

/// The keyrail program, running. It is killed if it outlives this, or the test.
class Process {
 public:
  /// `environment` has NAME=VALUE entries. No other KEYRAIL_ variable is passed on.
  explicit Process(const Arguments& arguments, const Arguments& environment = {});
  ~Process();
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;

  [[nodiscard]] pid_t pid() const { return pid_; }
  [[nodiscard]] std::string output() const { return read_file(logs_.path() / "out"); }
  [[nodiscard]] std::string errors() const { return read_file(logs_.path() / "err"); }
  [[nodiscard]] bool has_ended();

  /// The exit status, or 128 plus the signal that ended it. Throws if it takes a minute.
  int wait();
  int stop(int signal);

 private:
  TempFolder logs_;
  pid_t pid_ = 0;
  int status_ = -1;
};

/// `keyrail serve` on a free loopback port, ready for requests.
class ServerProcess : public Process {
 public:
  explicit ServerProcess(const std::filesystem::path& data, const Arguments& flags = {},
                         const Arguments& environment = {});

  [[nodiscard]] std::uint16_t port() const { return port_; }
  /// On a connection of its own.
  [[nodiscard]] HttpReply request(std::string_view method, std::string_view target,
                                  std::string_view body = {}, const HeaderList& headers = {}) const {
    return SocketClient(port_).request(method, target, body, headers);
  }

 private:
  std::uint16_t port_ = 0;
};

}  // namespace keyrail::test
