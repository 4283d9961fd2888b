// What the server says about itself.

#include "api/embedded.hpp"
#include "api/replies.hpp"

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
  routes.push_back({"GET", "/healthz", {}, get_health, Place::network, Need::nothing});
  routes.push_back({"GET", "/openapi.yaml", {}, get_openapi, Place::network, Need::nothing});
}

}  // namespace keyrail
