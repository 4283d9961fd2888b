// Every mesh of a scene, wherever a node places it, as one surface.

#include <algorithm>
#include <glm/matrix.hpp>
#include <set>
#include <string>
#include <utility>

#include "curve/base/work_watch.hpp"
#include "format/fbx/documents.hpp"

namespace keyrail::fbx {
namespace {

class SetBuilder {
 public:
  explicit SetBuilder(Reading& reading) : reading_(reading) {}

  void add(const Object& geometry, const Placement& placed) {
    const Record& points = (*geometry.record)["Vertices"];
    const Record& indices = (*geometry.record)["PolygonVertexIndex"];
    const std::size_t numbers = points.array_size();
    if (numbers % 3 != 0) refuse(geometry, "vertices that are not triples of numbers");
    if (count_ + numbers / 3 > reading_.limits.keys) {
      throw Problem(422, "too_many_points",
                    "The FBX's meshes have more than " + std::to_string(reading_.limits.keys) +
                        " vertices. Export a simpler set, or raise --max-keys.");
    }
    reading_.spend(numbers + indices.array_size() + geometry.record->descendants);

    const std::vector<double> coordinates = points.numbers();
    first_ = count_;
    points_.clear();
    for (std::size_t i = 0; i < coordinates.size(); i += 3) {
      points_.push_back(placed.point(to_vec3(std::span(coordinates).subspan(i))));
      if (!to_vector(points_.back()).is_finite()) refuse(geometry, "a vertex that is not finite");
      add_vertex(points_.back());
    }
    const bool is_mirrored =
        glm::determinant(placed.unscaled) * placed.scale.x * placed.scale.y * placed.scale.z < 0;
    std::vector<std::size_t> face;
    for (const std::int64_t index : indices.integers()) {
      WorkWatch::step();
      // A face's last index has its bits inverted.
      const auto vertex = static_cast<std::size_t>(index < 0 ? ~index : index);
      if (vertex >= points_.size()) refuse(geometry, "a face with a vertex that does not exist");
      face.push_back(vertex);
      if (index < 0) add_face(std::exchange(face, {}), is_mirrored);
    }
    add_face(std::move(face), is_mirrored);
  }

  std::optional<Document> finish() && {
    if (!has_faces_) return std::nullopt;
    Document set{Collection::surfaces};
    set.header.set("type", json_string("mesh"));
    set.header.set("vertices", std::move(vertices_ += ']'));
    set.header.set("faces", std::move(faces_ += ']'));
    return set;
  }

 private:
  [[noreturn]] static void refuse(const Object& geometry, const std::string& fault) {
    refuse_damaged("the mesh " + in_quotes(geometry.name) + " has " + fault);
  }

  std::size_t add_vertex(const Vec3& point) {
    WorkWatch::step();
    JsonWriter::resume(vertices_).numbers(to_vector(point));
    return count_++;
  }

  /// A face with a hole runs to the hole and back along one edge. A surface's face has each vertex once, so
  /// the way back gets copies.
  void add_face(std::vector<std::size_t> face, bool is_mirrored) {
    face.erase(std::ranges::unique(face).begin(), face.end());
    if (face.size() > 1 && face.front() == face.back()) face.pop_back();
    // Loose points and edges are written as faces too.
    if (face.size() < 3) return;
    if (is_mirrored) std::ranges::reverse(face);
    JsonWriter json = JsonWriter::resume(faces_);
    json.begin_array();
    std::set<std::size_t> seen;
    for (const std::size_t vertex : face)
      json.number(seen.insert(vertex).second ? first_ + vertex : add_vertex(points_[vertex]));
    json.end_array();
    has_faces_ = true;
  }

  Reading& reading_;
  std::string vertices_ = "[";
  std::string faces_ = "[";
  std::size_t count_ = 0;
  bool has_faces_ = false;
  std::size_t first_ = 0;     ///< The latest mesh's first vertex.
  std::vector<Vec3> points_;  ///< The latest mesh's vertices, in the world.
};

}  // namespace

std::optional<Document> read_set(Reading& reading, const World& world) {
  SetBuilder set(reading);
  Take at_rest(nullptr, reading);
  for (const Object& model : reading.scene.objects) {
    const Object* geometry = model.is("Model") ? model.source("Geometry") : nullptr;
    if (geometry == nullptr) continue;
    if (geometry->subclass != "Mesh") {
      reading.warn("dropped", "Curves, NURBS and patches were left out of the set. Convert them to polygons",
                   model);
      continue;
    }
    reading.spend(geometry->sources.size());
    if (geometry->has_source("Deformer"))
      reading.warn("dropped", "Meshes are in the set without their skinning and blend shapes", model);
    const Placement placed = Rig(model, at_rest, world).at(0, Side::leaving);
    set.add(*geometry, placed.child(geometric_offset(model), Inheritance::whole));
  }
  return std::move(set).finish();
}

}  // namespace keyrail::fbx
