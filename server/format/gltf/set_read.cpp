// A glTF's meshes, wherever its scene places them, as one surface.

#include <algorithm>
#include <array>
#include <glm/gtc/quaternion.hpp>
#include <map>
#include <numeric>
#include <utility>

#include "curve/base/work_watch.hpp"
#include "format/gltf/channels.hpp"
#include "format/gltf/compression.hpp"
#include "format/mesh/mesh_text.hpp"

namespace keyrail::gltf {
namespace {

enum class Mode : std::uint8_t { triangles = 4, strip = 5, fan = 6 };

/// Three corners per triangle, whichever way the primitive lists them.
std::vector<double> as_triangles(std::vector<double> indices, Mode mode) {
  if (mode == Mode::triangles) return indices;
  std::vector<double> corners;
  for (std::size_t i = 0; i + 2 < indices.size(); ++i) {
    const std::size_t odd = mode == Mode::strip ? i % 2 : 0;
    corners.insert(corners.end(),
                   {indices[mode == Mode::fan ? 0 : i], indices[i + 1 + odd], indices[i + 2 - odd]});
  }
  return corners;
}

class SetReader {
 public:
  SetReader(const Scene& scene, Accessors& accessors)
      : scene_(scene), root_(scene.root), accessors_(accessors) {}

  std::optional<Document> run() && {
    const JsonNode nodes = root_["nodes"];
    std::vector<bool> is_seen(nodes.size());
    std::vector<std::pair<std::size_t, Transform>> waiting;
    for (const std::size_t root : root_nodes()) waiting.emplace_back(root, Transform(1));
    while (!waiting.empty()) {
      WorkWatch::step();
      const auto [index, above] = waiting.back();
      waiting.pop_back();
      if (is_seen[index]) continue;
      is_seen[index] = true;
      const JsonNode node = nodes.at(index);
      const Transform world = above * rest_transform(nodes, index);
      if (node["mesh"].exists()) add_node(node, world);
      for (std::size_t i = node["children"].size(); i-- > 0;)
        waiting.emplace_back(node["children"].at(i).index_into(nodes), world);
    }
    if (!text_.has_faces()) return std::nullopt;
    return Document{Collection::surfaces, std::move(text_).finish()};
  }

 private:
  /// Those of the default scene, last first. A file with no scene shows all its nodes.
  [[nodiscard]] std::vector<std::size_t> root_nodes() {
    const JsonNode scenes = root_["scenes"];
    std::vector<std::size_t> roots;
    if (scenes.size() > 0) {
      const JsonNode listed =
          scenes.at(root_["scene"].exists() ? root_["scene"].index_into(scenes) : 0)["nodes"];
      for (std::size_t i = 0; i < listed.size(); ++i)
        roots.push_back(listed.at(i).index_into(root_["nodes"]));
      if (scenes.size() > 1)
        warn_once("The set is the default scene. The other scenes were left out.", scenes);
    }
    for (std::size_t node = 0; scenes.size() == 0 && node < scene_.parents.size(); ++node) {
      if (!scene_.parents[node]) roots.push_back(node);
    }
    std::ranges::reverse(roots);
    return roots;
  }

  void warn_once(const std::string& detail, const JsonNode& place) {
    if (std::ranges::count(said_, detail) > 0) return;
    said_.push_back(detail);
    scene_.warnings.push_back({"dropped", detail, place.pointer()});
  }

  /// Where EXT_mesh_gpu_instancing puts copies of a node's mesh; without it, just where the node is.
  std::vector<Transform> instances(const JsonNode& node) {
    const JsonNode attributes = node["extensions"]["EXT_mesh_gpu_instancing"]["attributes"];
    std::vector<Transform> all;
    for (const std::string_view name : {"TRANSLATION", "ROTATION", "SCALE"}) {
      if (!attributes[name].exists()) continue;
      const Elements parts = accessors_.read(attributes[name]);
      scene_.budget.spend(Matrix{}.size() * parts.count, attributes);
      if (all.empty()) all.resize(parts.count, Transform(1));
      if (parts.count != all.size() || parts.width != (name == "ROTATION" ? 4 : 3))
        attributes[name].refuse("does not suit the other attributes");
      for (std::size_t i = 0; i < all.size(); ++i) {
        const std::span<const double> part = std::span(parts.numbers).subspan(i * parts.width, parts.width);
        if (name == "TRANSLATION") all[i][3] = {to_vec3(part), 1};
        if (name == "ROTATION") all[i] = all[i] * glm::mat4_cast(glm::normalize(to_quat(part)));
        for (int axis = 0; name == "SCALE" && axis < 3; ++axis) all[i][axis] *= part[axis];
      }
    }
    return all.empty() ? std::vector{Transform(1)} : all;
  }

  void add_node(const JsonNode& node, const Transform& world) {
    const JsonNode primitives = root_["meshes"].at(node["mesh"].index_into(root_["meshes"]))["primitives"];
    const std::vector<Transform> copies = instances(node);
    for (std::size_t i = 0; i < primitives.size(); ++i) {
      const JsonNode primitive = primitives.at(i);
      scene_.budget.spend(Matrix{}.size(), primitive);
      if (node["skin"].exists() || primitive["targets"].exists())
        warn_once("Meshes are in the set without their skinning and morph targets.", node);
      const std::optional<Triangles> triangles = read_primitive(primitive);
      for (std::size_t copy = 0; triangles && copy < copies.size(); ++copy)
        add_triangles(*triangles, world * copies[copy], primitive);
    }
  }

  std::optional<Triangles> read_primitive(const JsonNode& primitive) {
    const std::size_t number = primitive["mode"].whole_or(static_cast<std::size_t>(Mode::triangles));
    if (number < static_cast<std::size_t>(Mode::triangles) || number > static_cast<std::size_t>(Mode::fan) ||
        !primitive["attributes"]["POSITION"].exists()) {
      warn_once("Points and lines were left out of the set.", primitive);
      return std::nullopt;
    }
    if (const JsonNode draco = primitive["extensions"]["KHR_draco_mesh_compression"]; draco.exists())
      return unpack_draco(draco, accessors_.view_bytes(draco["bufferView"].index_into(root_["bufferViews"])),
                          scene_.budget);
    Elements positions = accessors_.read(primitive["attributes"]["POSITION"]);
    if (positions.width != 3)
      primitive["attributes"]["POSITION"].refuse("must be an accessor of three numbers");
    std::vector<double> indices(positions.count);
    std::iota(indices.begin(), indices.end(), 0.0);
    if (primitive["indices"].exists()) indices = accessors_.read(primitive["indices"]).numbers;
    return Triangles{std::move(positions), as_triangles(std::move(indices), static_cast<Mode>(number))};
  }

  /// glTF repeats a vertex wherever normals or textures meet. Here those are welded again.
  void add_triangles(const Triangles& triangles, const Transform& world, const JsonNode& primitive) {
    scene_.budget.spend(triangles.corners.size(), primitive);
    std::map<std::array<double, 3>, Index> welded;
    const auto vertex = [&](double index) {
      if (index < 0 || index >= static_cast<double>(triangles.positions.count))
        primitive["indices"].refuse("has a vertex that does not exist");
      const Vec3 own =
          to_vec3(std::span(triangles.positions.numbers).subspan(3 * static_cast<std::size_t>(index)));
      const Vec3 placed = world * glm::dvec4(own, 1);
      if (!to_vector(placed).is_finite()) primitive.refuse("has a vertex that is not finite");
      const auto [found, is_new] = welded.try_emplace({placed.x, placed.y, placed.z});
      if (is_new) found->second = text_.add_vertex(placed);
      return found->second;
    };
    const bool is_mirrored = glm::determinant(world) < 0;
    for (std::size_t i = 0; i + 2 < triangles.corners.size(); i += 3) {
      WorkWatch::step();
      TriangleIndices face{vertex(triangles.corners[i]), vertex(triangles.corners[i + 1]),
                           vertex(triangles.corners[i + 2])};
      if (is_mirrored) std::swap(face[1], face[2]);
      if (face[0] != face[1] && face[1] != face[2] && face[2] != face[0]) text_.add_face(face);
      if (text_.vertices() <= scene_.options.limits.keys) continue;
      throw Problem::in_body("too_many_points", primitive.pointer(),
                             "The meshes have more than " + std::to_string(scene_.options.limits.keys) +
                                 " vertices. Export a simpler set, or raise --max-keys.");
    }
  }

  const Scene& scene_;
  JsonNode root_;
  Accessors& accessors_;
  MeshText text_;
  std::vector<std::string> said_;
};

}  // namespace

std::optional<Document> read_set(const Scene& scene, Accessors& accessors) {
  return SetReader(scene, accessors).run();
}

}  // namespace keyrail::gltf
