#pragma once

#include <functional>
#include <mutex>
#include <thread>

#include "stream/protocol.hpp"
#include "stream/remote_camera.hpp"

namespace keyrail::stream {

/// Tells the user of something that does not end the stream. Any thread may call it.
using Notify = std::function<void(const std::string&)>;

/// The latest take of a camera that a protocol can send.
class LiveTake {
 public:
  /// Fetches the first take, or throws why it cannot. The camera and the protocol must outlive this.
  LiveTake(RemoteCamera& camera, const Protocol& protocol, Notify notify);
  ~LiveTake() { stop_.request_stop(); }
  LiveTake(const LiveTake&) = delete;
  LiveTake& operator=(const LiveTake&) = delete;

  /// Starts a thread that takes up changes. While it cannot, the take stays as it is.
  void follow_changes();
  /// Never waits for the server.
  [[nodiscard]] TakePtr latest() const;

 private:
  void load();
  void reload();
  void keep_fresh();
  /// Says what is wrong, unless that was the last thing said. An empty text means that all is well.
  void report(const std::string& trouble);

  RemoteCamera& camera_;
  const Protocol& protocol_;
  Notify notify_;
  std::string trouble_;
  std::string left_out_;
  mutable std::mutex mutex_;
  TakePtr take_;
  std::stop_source stop_;
  std::jthread thread_;
};

}  // namespace keyrail::stream
