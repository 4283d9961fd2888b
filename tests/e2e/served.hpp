#pragma once

#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "support/server_process.hpp"

namespace keyrail::test {

inline constexpr const char* kLine =
    R"({"interpolation": "linear", "keys": [{"time": 0, "value": [0, 0]}, {"time": 2, "value": [3, 4]}]})";
inline constexpr const char* kShot =
    R"({"target": [0, 1, 0], "keys": [{"time": 0, "position": [8, 2, 0], "fov": 50}, {"time": 2, "position": [0, 3, 8]}, {"time": 5, "position": [-6, 1, 0], "fov": 30}]})";

/// The JSON at a pointer into a reply, as compact text.
inline std::string part(const HttpReply& reply, const std::string& pointer) {
  return nlohmann::json::parse(reply.body).at(nlohmann::json::json_pointer(pointer)).dump();
}

/// "status code place", or just the status of a reply that is no problem.
inline std::string outcome(const HttpReply& reply) {
  if (reply.header("Content-Type") != "application/problem+json") return std::to_string(reply.status);
  const nlohmann::json problem = nlohmann::json::parse(reply.body);
  const std::string place = problem.value("parameter", problem.value("pointer", ""));
  return std::to_string(reply.status) + ' ' + problem.at("code").get<std::string>() +
         (place.empty() ? "" : ' ' + place);
}

/// A server that has the track `line` and the camera `shot`.
class Served : public testing::Test {
 protected:
  void SetUp() override {
    ASSERT_EQ(send("PUT", "/v1/tracks/line", kLine).status, 201);
    ASSERT_EQ(send("PUT", "/v1/cameras/shot", kShot).status, 201);
  }

  HttpReply send(std::string_view method, const std::string& target, const std::string& body = {},
                 const HeaderList& headers = {}) {
    return client_.request(method, target, body, headers);
  }
  HttpReply get(const std::string& target, const HeaderList& headers = {}) {
    return send("GET", target, {}, headers);
  }
  [[nodiscard]] const ServerProcess& server() const { return server_; }

 private:
  TempFolder data_;
  ServerProcess server_{data_.path()};
  SocketClient client_{server_.port()};
};

}  // namespace keyrail::test
