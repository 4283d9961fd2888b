#include "fuzz/targets.hpp"

#include <array>
#include <stdexcept>
#include <vector>

#include "document/json/json_writer.hpp"

namespace keyrail::fuzz {
namespace {

using Texts = std::vector<std::string>;

constexpr std::string_view kTrack = R"({"fps":24,"after":"loop","keys":[{"time":0,"value":[0,0]},
  {"frame":24,"value":[1,2],"ease":"out-back"},{"time":3,"value":[4,1]},{"time":3,"value":[0,1],"cut":true}]})";
constexpr std::string_view kCamera = R"({"pacing":"smooth","closed":true,"keys":[
  {"time":0,"position":[8,2,0],"fov":50},{"time":2,"position":[0,3,8]},{"time":5,"position":[-6,1,0],"fov":30}]})";
constexpr std::string_view kSurface =
    R"({"type":"bezier","patches":[[[[0,0,0],[0,1,1]],[[1,0,0],[1,1,0]]]]})";

/// What to ask of a stored document, after its path.
Texts questions_about(std::string_view collection) {
  if (collection == "surfaces")
    return {"/mesh?resolution=2", "/mesh?levels=1", "/topology?resolution=2", "/samples?uv=0,0,0.3,1",
            "/report"};
  Texts questions{"/samples?count=7&from=-9&to=99", "/samples?count=4&by=distance&format=csv", "/report",
                  "/segments?tolerance=0.1"};
  if (collection == "cameras") {
    questions.emplace_back("/samples?count=5&fields=matrix,projection,euler,angular_velocity&space=unreal");
  } else {
    questions.insert(questions.end(), {"/samples?count=5&fields=velocity,acceleration,curvature",
                                       "/samples?count=5&fields=euler,angular_velocity"});
  }
  return questions;
}

void sample_and_delete(LocalServer& server, std::string_view collection, const std::string& id) {
  const std::string path = "/v1/" + std::string(collection) + '/' + id;
  for (const std::string& question : questions_about(collection)) server.ask("GET", path + question);
  // What the server wrote, it must take back; and then read the first revision from storage.
  const Answer again = server.ask("PUT", path, server.ask("GET", path).body);
  if (!again.is_good()) throw std::logic_error(path + " cannot be put back: " + again.body);
  if (!server.ask("GET", path + "?revision=1").is_good())
    throw std::logic_error(path + " cannot be read back");
  server.ask("DELETE", path);
}

bool try_document(LocalServer& server, std::string_view collection, std::string_view text) {
  if (!server.ask("PUT", "/v1/" + std::string(collection) + "/it", text).is_good()) return false;
  sample_and_delete(server, collection, "it");
  return true;
}

/// The ids that an import's reply lists for a collection. They need no unescaping.
Texts imported_ids(std::string_view reply, std::string_view collection) {
  const std::string opening = '"' + std::string(collection) + "\":[";
  std::string_view list = reply.substr(reply.find(opening) + opening.size());
  Texts ids;
  while (list.starts_with('"')) {
    ids.emplace_back(list.substr(1, list.find('"', 1) - 1));
    list.remove_prefix(ids.back().size() + 3);
  }
  return ids;
}

bool try_file(LocalServer& server, const std::string& query, std::string_view bytes) {
  const Answer answer = server.ask("POST", "/v1/import?prefix=it&" + query, bytes);
  if (!answer.is_good()) return false;
  for (const char* collection : {"tracks", "cameras", "surfaces"}) {
    for (const std::string& id : imported_ids(answer.body, collection))
      sample_and_delete(server, collection, id);
  }
  return true;
}

bool document(LocalServer& server, std::string_view input) {
  return try_document(server, "tracks", input) || try_document(server, "cameras", input) ||
         try_document(server, "surfaces", input);
}

/// A camera, on a server that has things to follow and to cut to.
bool rig(LocalServer& server, std::string_view input) {
  if (!server.ask("GET", "/v1/cameras/chase").is_good()) {
    server.ask("PUT", "/v1/tracks/point", R"({"after":"loop","keys":[{"value":[0,0,0]},
      {"value":[1,2,0],"ease":"out-back"},{"value":[4,1,3]}]})");
    server.ask("PUT", "/v1/tracks/turn",
               R"({"kind":"rotation","keys":[{"euler":[0,0,0]},{"euler":[0,200,9]}]})");
    server.ask("PUT", "/v1/cameras/plain", kCamera);
    server.ask("PUT", "/v1/cameras/chase", R"({"position":{"follow":"point","damping":1},"target":[9,9,9]})");
  }
  return try_document(server, "cameras", input);
}

bool key_edit(LocalServer& server, std::string_view input) {
  bool accepted = false;
  for (const auto& [collection, text] : {std::pair("tracks", kTrack), std::pair("cameras", kCamera)}) {
    const std::string path = std::string("/v1/") + collection + "/edited";
    if (!server.ask("GET", path).is_good()) server.ask("PUT", path, text);
    if (!server.ask("POST", path + "/keys", input).is_good()) continue;
    sample_and_delete(server, collection, "edited");
    accepted = true;
  }
  return accepted;
}

/// The input is a whole request target, on a server where there is a document "a" of each kind.
bool query(LocalServer& server, std::string_view input) {
  if (!server.ask("GET", "/v1/tracks/a").is_good()) {
    server.ask("PUT", "/v1/tracks/a", kTrack);
    server.ask("PUT", "/v1/cameras/a", kCamera);
    server.ask("PUT", "/v1/surfaces/a", kSurface);
  }
  return server.ask("GET", std::string(input)).is_good();
}

bool ease(LocalServer& server, std::string_view input) {
  const std::string keys = R"(,"keys":[{"value":[0,0]},{"value":[1,2]},{"value":[3,1]}]})";
  const bool shapes = try_document(server, "tracks", R"({"ease":)" + json_string(input) + keys);
  return shapes && try_document(server, "tracks", R"({"pacing":)" + json_string(input) + keys);
}

bool svg_path(LocalServer& server, std::string_view input) {
  return try_document(server, "tracks", R"({"curve":{"type":"svg-path","d":)" + json_string(input) + "}}");
}

bool csv(LocalServer& server, std::string_view input) { return try_file(server, "format=csv&fps=24", input); }
bool chan(LocalServer& server, std::string_view input) { return try_file(server, "format=chan", input); }
bool fbx(LocalServer& server, std::string_view input) {
  return try_file(server, "format=fbx&set=true", input);
}
bool usda(LocalServer& server, std::string_view input) { return try_file(server, "format=usda", input); }
bool unity(LocalServer& server, std::string_view input) {
  return try_file(server, "format=unity-anim", input);
}
bool obj(LocalServer& server, std::string_view input) { return try_file(server, "format=obj", input); }
bool patches(LocalServer& server, std::string_view input) { return try_file(server, "format=bpt", input); }
bool nerfstudio(LocalServer& server, std::string_view input) {
  return try_file(server, "format=nerfstudio", input);
}
bool tum(LocalServer& server, std::string_view input) {
  return try_file(server, "format=tum&repeats=mean", input);
}
bool kitti(LocalServer& server, std::string_view input) { return try_file(server, "format=kitti", input); }
bool colmap(LocalServer& server, std::string_view input) { return try_file(server, "format=colmap", input); }
bool transforms(LocalServer& server, std::string_view input) {
  return try_file(server, "format=transforms", input);
}
bool splat_cameras(LocalServer& server, std::string_view input) {
  return try_file(server, "format=3dgs", input);
}
bool realestate(LocalServer& server, std::string_view input) {
  return try_file(server, "format=realestate10k", input);
}
bool gltf_set(LocalServer& server, std::string_view input) { return try_file(server, "set=true", input); }
/// With no format given, so that telling formats apart is tried too.
bool gltf(LocalServer& server, std::string_view input) { return try_file(server, "tolerance=0.1", input); }

}  // namespace

std::span<const Target> all_targets() {
  static constexpr auto kTargets = std::to_array<Target>({
      {"document", document},
      {"rig", rig},
      {"keys", key_edit},
      {"query", query},
      {"ease", ease},
      {"svg-path", svg_path},
      {"csv", csv},
      {"chan", chan},
      {"fbx", fbx},
      {"gltf", gltf},
      {"nerfstudio", nerfstudio},
      {"gltf-set", gltf_set},
      {"tum", tum},
      {"kitti", kitti},
      {"colmap", colmap},
      {"transforms", transforms},
      {"3dgs", splat_cameras},
      {"realestate10k", realestate},
      {"obj", obj},
      {"usda", usda},
      {"unity", unity},
      {"patches", patches},
  });
  return kTargets;
}

}  // namespace keyrail::fuzz
