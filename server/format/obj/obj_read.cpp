// Wavefront OBJ: the vertices and faces of all its objects, as one mesh.

#include <algorithm>
#include <array>
#include <utility>

#include "curve/base/number_text.hpp"
#include "format/mesh/word_lines.hpp"
#include "format/obj/obj.hpp"
#include "surface/mesh/mesh.hpp"

namespace keyrail {
namespace {

/// What is dropped, for each statement that a surface has no place for.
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

class ObjReader {
 public:
  explicit ObjReader(std::string_view text) : lines_(text) {}

  SurfaceDraft run() && {
    while (lines_.next()) read_statement();
    if (faces_ == "[") {
      throw Problem::in_body("nothing_to_import", {},
                             "The OBJ file has no faces ('f' lines). Export it as polygons.");
    }
    if (highest_.index > vertex_count_) refuse_index(highest_.line, highest_.index);
    SurfaceDraft draft;
    draft.header.set("type", json_string("mesh"));
    draft.header.set("vertices", std::move(vertices_ += ']'));
    draft.header.set("faces", std::move(faces_ += ']'));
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

  void note(std::string_view what) {
    const auto known = std::ranges::find(losses_, what, &Loss::what);
    if (known == losses_.end()) {
      losses_.push_back({what, lines_.number(), 1});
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
    JsonWriter json = JsonWriter::resume(vertices_);
    lines_.write_point(json, 1);
    if (lines_.words().size() > 4) note("The colours and weights of vertices are dropped");
    ++vertex_count_;
  }

  [[noreturn]] void refuse_index(std::size_t line, std::int64_t index) const {
    WordLines::refuse(line, "There is no vertex " + std::to_string(index) + " among " +
                                std::to_string(vertex_count_) + ". Vertices count from 1, or back from -1.");
  }

  /// From a word such as "7", "7/2", "7//3" or "-1/2/3", counted from 0.
  std::int64_t read_index(std::string_view word) {
    const std::optional<std::int64_t> index = parse_integer(word.substr(0, word.find('/')));
    if (!index) lines_.refuse(in_quotes(word) + " is not the number of a vertex.");
    if (*index == 0 || *index < -vertex_count_) refuse_index(lines_.number(), *index);
    if (*index > highest_.index) highest_ = {*index, lines_.number()};
    return *index < 0 ? vertex_count_ + *index : *index - 1;
  }

  void read_face() {
    const std::span<const std::string_view> words = std::span(lines_.words()).subspan(1);
    if (words.size() < 3 || words.size() > kMostCorners) {
      lines_.refuse("A face needs from 3 to " + std::to_string(kMostCorners) + " vertices, not " +
                    std::to_string(words.size()) + ".");
    }
    ring_.clear();
    for (const std::string_view word : words) {
      const std::int64_t index = read_index(word);
      if (const auto again = std::ranges::find(ring_, index); again != ring_.end()) {
        note("A face that passes through a vertex twice is split there, and parts with no area are dropped");
        write_face({again, ring_.end()});
        ring_.erase(again, ring_.end());
      }
      ring_.push_back(index);
    }
    write_face(ring_);
  }

  void write_face(std::span<const std::int64_t> face) {
    if (face.size() < 3) return;
    JsonWriter json = JsonWriter::resume(faces_);
    json.begin_array();
    for (const std::int64_t index : face) json.number(index);
    json.end_array();
  }

  WordLines lines_;
  std::string vertices_ = "[";
  std::string faces_ = "[";
  std::int64_t vertex_count_ = 0;
  /// A face may come before its vertices, so this is checked at the end.
  struct {
    std::int64_t index = 0;
    std::size_t line = 0;
  } highest_;
  std::vector<std::int64_t> ring_;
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
