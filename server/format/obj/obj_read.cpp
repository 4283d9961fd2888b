// Wavefront OBJ: the vertices and faces of all its objects, as one mesh.

#include <algorithm>
#include <array>
#include <utility>

#include "curve/base/number_text.hpp"
#include "curve/base/work_watch.hpp"
#include "format/mesh/mesh_text.hpp"
#include "format/mesh/word_lines.hpp"
#include "format/obj/obj.hpp"
#include "surface/mesh/mesh.hpp"

namespace keyrail {
namespace {

/// The warning for each statement that a surface cannot hold.
constexpr std::array<Named<std::string_view>, 12> kDropped{{
    {"vt", "Texture coordinates are dropped"},
    {"vn", "Normals are dropped, and worked out from the faces"},
    {"mtllib", "Materials are dropped"},
    {"usemtl", "Materials are dropped"},
    {"o", "Objects and groups are merged into one surface"},
    {"g", "Objects and groups are merged into one surface"},
    {"s", "Smoothing groups are dropped"},
    {"l", "Lines and points are dropped"},
    {"p", "Lines and points are dropped"},
    {"t", "Subdivision tags, such as creases, are dropped"},
    {"curv", "Free-form curves and surfaces are dropped"},
    {"surf", "Free-form curves and surfaces are dropped"},
}};

using Ring = std::vector<Index>;

/// Splits a face wherever it comes back to a vertex. Parts with fewer than three corners are left out.
std::vector<Ring> rings_of(std::span<const Index> face) {
  std::vector<Ring> rings;
  Ring open;
  for (const Index vertex : face) {
    if (const auto again = std::ranges::find(open, vertex); again != open.end()) {
      rings.emplace_back(again, open.end());
      open.erase(again, open.end());
    }
    open.push_back(vertex);
  }
  rings.push_back(std::move(open));
  std::erase_if(rings, [](const Ring& ring) { return ring.size() < 3; });
  return rings;
}

class ObjReader {
 public:
  explicit ObjReader(std::string_view text) : lines_(text) {}

  SurfaceDraft run() && {
    while (lines_.next()) read_statement();
    if (highest_.index > vertex_count()) refuse_index(highest_.line, highest_.index);
    for (const Vec3& point : points_) mesh_.add_vertex(point);
    for (std::size_t first = 0; const Face& face : faces_) {
      write_face(std::span(corners_).subspan(first, face.corners), face.line);
      first += face.corners;
    }
    if (!mesh_.has_faces()) {
      throw Problem::in_body("nothing_to_import", {},
                             "The OBJ file has no faces ('f' lines). Export it as polygons.");
    }
    SurfaceDraft draft{std::move(mesh_).finish()};
    for (const Loss& loss : losses_) {
      const std::string others = loss.count > 1 ? " and " + std::to_string(loss.count - 1) + " more" : "";
      draft.warnings.push_back(
          {"dropped", std::string(loss.what) + " (line " + std::to_string(loss.line) + others + ")."});
    }
    return draft;
  }

 private:
  struct Loss {
    std::string_view what;
    std::size_t line;
    std::size_t count;
  };

  struct Face {
    std::size_t corners;
    std::size_t line;
  };

  [[nodiscard]] std::int64_t vertex_count() const { return std::ssize(points_); }

  void note(std::string_view what) { note(what, lines_.number()); }
  void note(std::string_view what, std::size_t line) {
    const auto known = std::ranges::find(losses_, what, &Loss::what);
    if (known == losses_.end()) {
      losses_.push_back({what, line, 1});
    } else {
      ++known->count;
    }
  }

  void read_statement() {
    const std::string_view keyword = lines_.words().front();
    if (keyword == "v") {
      read_vertex();
    } else if (keyword == "f") {
      read_face();
    } else {
      const auto* known = std::ranges::find(kDropped, keyword, &Named<std::string_view>::name);
      note(known == kDropped.end() ? "Statements that describe no polygon are dropped" : known->value);
    }
  }

  void read_vertex() {
    points_.push_back(lines_.point(1));
    if (lines_.words().size() > 4) note("The colours and weights of vertices are dropped");
  }

  [[noreturn]] void refuse_index(std::size_t line, std::int64_t index) const {
    WordLines::refuse(line, "There is no vertex " + std::to_string(index) + " among " +
                                std::to_string(vertex_count()) + ". Vertices count from 1, or back from -1.");
  }

  /// From a word such as "7", "7/2", "7//3" or "-1/2/3", counted from 0.
  std::int64_t read_index(std::string_view word) {
    const std::optional<std::int64_t> index = parse_integer(word.substr(0, word.find('/')));
    if (!index) lines_.refuse(in_quotes(word) + " is not the number of a vertex.");
    if (*index == 0 || *index < -vertex_count()) refuse_index(lines_.number(), *index);
    if (*index > highest_.index) highest_ = {*index, lines_.number()};
    return *index < 0 ? vertex_count() + *index : *index - 1;
  }

  void read_face() {
    const std::span<const std::string_view> words = std::span(lines_.words()).subspan(1);
    if (words.size() < 3 || words.size() > kMostCorners) {
      lines_.refuse("A face needs from 3 to " + std::to_string(kMostCorners) + " vertices, not " +
                    std::to_string(words.size()) + ".");
    }
    for (const std::string_view word : words) corners_.push_back(static_cast<Index>(read_index(word)));
    faces_.push_back({words.size(), lines_.number()});
  }

  /// Perpendicular to a ring, with a length of twice its area.
  [[nodiscard]] Vec3 normal_of(const Ring& ring) const {
    Vec3 sum(0);
    for (std::size_t i = 2; i < ring.size(); ++i)
      sum += glm::cross(points_[ring[i - 1]] - points_[ring[0]], points_[ring[i]] - points_[ring[0]]);
    return sum;
  }

  /// A face may pass through a vertex twice, but a surface's may not. If it only touches itself, it is split
  /// there. A ring that turns against the largest one is a hole, which would be filled if it became a face of
  /// its own.
  void write_face(std::span<const Index> face, std::size_t line) {
    WorkWatch::step();
    const std::vector<Ring> rings = rings_of(face);
    if (rings.size() == 1 && rings.front().size() == face.size()) {
      mesh_.add_face(face);
      return;
    }
    Vec3 outward(0);
    for (const Ring& ring : rings) {
      if (glm::length(normal_of(ring)) > glm::length(outward)) outward = normal_of(ring);
    }
    if (std::ranges::any_of(rings,
                            [&](const Ring& ring) { return glm::dot(normal_of(ring), outward) < 0; })) {
      write_face_with_holes(face);
      return;
    }
    note("A face that passes through a vertex twice is split there, and parts with no area are dropped",
         line);
    for (const Ring& ring : rings) mesh_.add_face(ring);
  }

  /// The face runs to each hole and back along one edge. The way back gets copies of the vertices.
  void write_face_with_holes(std::span<const Index> face) {
    Ring ring(face.begin(), face.end());
    ring.erase(std::ranges::unique(ring).begin(), ring.end());
    if (ring.front() == ring.back()) ring.pop_back();
    for (auto corner = ring.begin(); corner != ring.end(); ++corner) {
      if (std::find(ring.begin(), corner, *corner) != corner) *corner = mesh_.add_vertex(points_[*corner]);
    }
    mesh_.add_face(ring);
  }

  WordLines lines_;
  std::vector<Vec3> points_;
  std::vector<Index> corners_;
  std::vector<Face> faces_;
  MeshText mesh_;
  /// A face may come before its vertices, so this is checked at the end.
  struct {
    std::int64_t index = 0;
    std::size_t line = 0;
  } highest_;
  std::vector<Loss> losses_;
};

}  // namespace

bool is_obj(Upload& file) {
  constexpr std::size_t kMostLines = 100;
  WordLines lines(head_of(file));
  for (std::size_t seen = 0; seen < kMostLines && lines.next(); ++seen) {
    const std::vector<std::string_view>& words = lines.words();
    if (words[0] == "mtllib") return true;
    if (words.size() > 2 && (words[0] == "v" || words[0] == "f") &&
        parse_number(words[1].substr(0, words[1].find_first_of("/,"))))
      return true;
  }
  return false;
}

Imported read_obj(Upload& file, const ImportOptions& options) {
  return import_surface([&] { return ObjReader(file.text()).run(); }, options);
}

}  // namespace keyrail
