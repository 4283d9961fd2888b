#pragma once

#include <span>
#include <string>
#include <utility>

#include "document/source/document.hpp"
#include "surface/mesh/mesh.hpp"

namespace keyrail {

/// Writes the members of a surface of type mesh.
class MeshText {
 public:
  /// Returns its index. Throws a Problem if it is not finite.
  Index add_vertex(const Vec3& point) {
    JsonWriter::resume(vertices_).numbers(to_vector(point));
    return vertex_count_++;
  }

  void add_face(std::span<const Index> corners) {
    JsonWriter json = JsonWriter::resume(faces_);
    json.begin_array();
    for (const Index vertex : corners) json.number(vertex);
    json.end_array();
  }

  [[nodiscard]] std::size_t vertices() const { return vertex_count_; }
  [[nodiscard]] bool has_faces() const { return faces_.size() > 1; }

  Header finish() && {
    Header header;
    header.set("type", json_string("mesh"));
    header.set("vertices", std::move(vertices_ += ']'));
    header.set("faces", std::move(faces_ += ']'));
    return header;
  }

 private:
  std::string vertices_ = "[";
  std::string faces_ = "[";
  Index vertex_count_ = 0;
};

}  // namespace keyrail
