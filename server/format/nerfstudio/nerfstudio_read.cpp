#include <algorithm>
#include <utility>

#include "camera/aim/frame.hpp"
#include "document/change/build.hpp"
#include "format/common/camera_builder.hpp"
#include "format/common/json_node.hpp"
#include "format/common/reading.hpp"
#include "format/nerfstudio/nerfstudio.hpp"
#include "model/read.hpp"

namespace keyrail {
namespace {

/// Row after row, flat or nested, with or without the last row.
std::vector<double> matrix_rows(const JsonNode& matrix) {
  constexpr std::size_t kThreeRows = 12;
  if (!matrix.at(0).is_array())
    return matrix.numbers(matrix.size() == kThreeRows ? kThreeRows : Matrix{}.size());
  std::vector<double> rows;
  for (std::size_t row = 0; row < 3; ++row)
    std::ranges::copy(matrix.at(row).numbers(4), std::back_inserter(rows));
  return rows;
}

FrameRate frame_rate(const JsonNode& root, const ImportOptions& options) {
  if (const std::optional<FrameRate> rate = options.parameters.frame_rate("fps")) return *rate;
  const bool has_fps = root["fps"].exists();
  if (!has_fps && !root["seconds"].exists())
    throw ambiguous_file("fps", "The file gives neither fps nor seconds. Say how fast it plays, as fps=24.");
  const JsonNode given = root[has_fps ? "fps" : "seconds"];
  const auto frames = static_cast<double>(root["camera_path"].size());
  const std::optional<FrameRate> rate =
      FrameRate::from_number(has_fps ? given.number() : frames / given.number());
  if (!rate) given.refuse("must be more than 0");
  return *rate;
}

void read_frames(const JsonNode& path, BakedCamera& camera) {
  for (std::size_t i = 0; i < path.size(); ++i) {
    const JsonNode frame = path.at(i);
    const JsonNode matrix = frame["camera_to_world"];
    const std::vector<double> m = matrix_rows(matrix);
    const std::optional<Quat> rotation =
        nearest_orientation({m[0], m[4], m[8]}, {m[1], m[5], m[9]}, {m[2], m[6], m[10]});
    if (!rotation) matrix.refuse("has no orientation");
    Key& key = camera.add(static_cast<double>(i), {m[3], m[7], m[11]}, *rotation);
    if (const JsonNode fov = frame["fov"]; fov.exists()) key.set_number(KeyField::fov, fov.number());
  }
}

/// What a camera has no place for, and an export writes back: the picture's size and type, the crop, and each
/// frame's time in a scene that moves.
std::string kept_json(const JsonNode& root, FrameRate rate) {
  std::string meta;
  JsonWriter json(meta);
  json.begin_object().key("nerfstudio").begin_object();
  for (const std::string_view name : {"render_width", "render_height", "camera_type", "crop"}) {
    if (root[name].exists()) json.key(name).raw(root[name].json());
  }
  const JsonNode path = root["camera_path"];
  if (path.at(0)["render_time"].exists()) {
    json.key("fps").number(rate.fps()).key("render_times").begin_array();
    double latest = 0;
    for (std::size_t i = 0; i < path.size(); ++i)
      json.number(latest = path.at(i)["render_time"].number_or(latest));
    json.end_array();
  }
  json.end_object().end_object();
  return meta;
}

}  // namespace

Imported read_nerfstudio(Upload& file, const ImportOptions& options) {
  const Header& members = file.json_members();
  std::vector<Warning> warnings;
  const JsonFile tree(
      members, {"camera_path", "fps", "seconds", "render_width", "render_height", "camera_type", "crop"},
      options.limits);
  const JsonNode root = tree.root();
  const JsonNode path = root["camera_path"];
  if (path.size() == 0) {
    throw Problem::in_body(
        "nothing_to_import", path.pointer(),
        "The file has no frames in camera_path. Export the path from nerfstudio's viewer.");
  }
  check_key_count(path.size(), options.limits);

  const FrameRate rate = frame_rate(root, options);
  BakedCamera camera(Space::blender, rate, options.limits);
  camera.header().set("meta", kept_json(root, rate));
  // nerfstudio renders at this size, whatever aspect its viewer had.
  const bool has_size = root["render_width"].exists() && root["render_height"].exists();
  const double aspect = has_size ? root["render_width"].number() / root["render_height"].number()
                                 : path.at(0)["aspect"].number_or(0);
  if (aspect > 0 && std::isfinite(aspect)) camera.header().set("aspect", json_number(aspect));
  read_frames(path, camera);
  if (!path.at(0)["fov"].exists())
    warnings.push_back({"assumed",
                        "The first frame has no fov. With none at all, the camera has the default one.",
                        "/camera_path/0"});

  if (const std::string_view type = root["camera_type"].text_or("perspective"); type != "perspective")
    warnings.push_back(
        {"dropped",
         "The " + in_quotes(type) + " camera is a perspective one, except when exported to nerfstudio.",
         "/camera_type"});
  if (const Member* keyframes = members.find("keyframes"); keyframes != nullptr && keyframes->json != "[]") {
    warnings.push_back({"dropped",
                        "The viewer's keyframes were left out: the camera follows the frames of camera_path. "
                        "A tolerance reduces those to a few keys.",
                        "/keyframes"});
  }
  const Locator locate = [&](const Setting& place) {
    return place.key ? below(path.pointer(), *place.key) : path.pointer();
  };
  return single_document(check_document(std::move(camera).finish(), locate, options.limits),
                         std::move(warnings), options);
}

}  // namespace keyrail
