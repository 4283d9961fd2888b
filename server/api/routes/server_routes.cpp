// What the server says about itself.

#include "api/replies.hpp"
#include "api/routes/embedded.hpp"

namespace keyrail {
namespace {

http::Reply get_health(Call& /*call*/) {
  return json_reply(R"({"status":"ok","version":")" KEYRAIL_VERSION "\"}");
}

http::Reply get_openapi(Call& call) {
  static const std::string tag = TagMixer().add(protocol_files().front().bytes).tag();
  return tagged_reply(call, tag, [] {
    return http::Reply{200, "application/yaml", {}, std::string(protocol_files().front().bytes)};
  });
}

}  // namespace

void add_server_routes(Routes& routes) {
  routes.push_back({"GET", "/healthz", {}, get_health, kNetworkThread, Need::nothing});
  routes.push_back({"GET", "/openapi.yaml", {}, get_openapi, kNetworkThread, Need::nothing});
}

}  // namespace keyrail
