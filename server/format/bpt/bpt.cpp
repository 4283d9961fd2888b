// Bezier patch files. Both layouts start with the number of patches. In .bpt, each patch is its two degrees
// and then its points. In Newell's, each is a line of 16 indices, and a counted list of points follows.

#include "format/bpt/bpt.hpp"

#include <algorithm>
#include <utility>

#include "curve/base/number_text.hpp"
#include "curve/math/bspline.hpp"
#include "format/mesh/word_lines.hpp"
#include "model/surface_members.hpp"

namespace keyrail {
namespace {

constexpr std::size_t kNewellSide = 4;
constexpr std::size_t kNewellPoints = kNewellSide * kNewellSide;

bool are_integers(std::span<const std::string_view> words, std::size_t count) {
  return words.size() == count &&
         std::ranges::all_of(words, [](std::string_view word) { return parse_integer(word) >= 1; });
}

class BptReader {
 public:
  BptReader(std::string_view text, const Limits& limits) : lines_(text, ","), limits_(limits) {}

  SurfaceDraft run() && {
    const std::size_t count = read_count("the number of patches");
    advance("the first patch");
    lines_.words().size() > 3 ? read_newell(count) : read_plain(count);
    SurfaceDraft draft;
    draft.header.set("type", json_string("bezier"));
    draft.header.set("patches", std::move(patches_ += ']'));
    if (lines_.next()) {
      draft.warnings.push_back(
          {"dropped", "All from line " + std::to_string(lines_.number()) +
                          " on is dropped, since the counts in the file end before it."});
    }
    return draft;
  }

 private:
  void advance(std::string_view wanted) {
    if (lines_.next()) return;
    lines_.refuse("The file ends before " + std::string(wanted) +
                  ". It may be cut off, or a count in it too high.");
  }

  /// The current line, as so many numbers from 1 up.
  std::vector<std::size_t> integers(std::size_t count, std::string_view wanted) {
    if (!are_integers(lines_.words(), count))
      lines_.refuse("This line must hold just " + std::string(wanted) + ", from 1 up.");
    std::vector<std::size_t> numbers;
    for (const std::string_view word : lines_.words())
      numbers.push_back(static_cast<std::size_t>(*parse_integer(word)));
    return numbers;
  }

  std::size_t read_count(std::string_view wanted) {
    advance(wanted);
    return integers(1, wanted).front();
  }

  void read_point(JsonWriter& json) {
    advance("its last point");
    if (lines_.words().size() > 3) lines_.refuse("A point must be just three numbers: x, y and z.");
    json.numbers(to_vector(lines_.point(0)));
  }

  /// `write_point(json, k)` writes the patch's k-th point.
  template <class WritePoint>
  void write_patch(std::size_t rows, std::size_t columns, const WritePoint& write_point) {
    check_count(points_ += rows * columns, "control points", "", limits_);
    JsonWriter json = JsonWriter::resume(patches_);
    json.begin_array();
    for (std::size_t i = 0; i < rows; ++i) {
      json.begin_array();
      for (std::size_t j = 0; j < columns; ++j) write_point(json, i * columns + j);
      json.end_array();
    }
    json.end_array();
  }

  void read_plain(std::size_t count) {
    for (std::size_t patch = 0; patch < count; ++patch) {
      if (patch > 0) advance("its last patch");
      const std::vector<std::size_t> degrees = integers(2, "a patch's two degrees");
      if (std::ranges::max(degrees) > kHighestBezierDegree)
        lines_.refuse("No degree may be above " + std::to_string(kHighestBezierDegree) + ".");
      write_patch(degrees[0] + 1, degrees[1] + 1,
                  [&](JsonWriter& json, std::size_t /*k*/) { read_point(json); });
    }
  }

  void read_newell(std::size_t count) {
    std::vector<std::pair<std::size_t, std::vector<std::size_t>>> patches;
    while (patches.size() < count) {
      if (!patches.empty()) advance("its last patch");
      patches.emplace_back(lines_.number(), integers(kNewellPoints, "the numbers of a patch's 16 points"));
      check_count(kNewellPoints * patches.size(), "control points", "", limits_);
    }
    std::vector<std::string> points;
    for (const std::size_t total = read_count("the number of points"); points.size() < total;) {
      JsonWriter json(points.emplace_back());
      read_point(json);
      check_count(points.size(), "control points", "", limits_);
    }
    for (const auto& patch : patches) {
      if (const std::size_t highest = std::ranges::max(patch.second); highest > points.size()) {
        WordLines::refuse(patch.first, "There is no point " + std::to_string(highest) + " among " +
                                           std::to_string(points.size()) + ".");
      }
      write_patch(kNewellSide, kNewellSide,
                  [&](JsonWriter& json, std::size_t k) { json.raw(points[patch.second[k] - 1]); });
    }
  }

  WordLines lines_;
  Limits limits_;
  std::string patches_ = "[";
  std::size_t points_ = 0;
};

bool recognises(Upload& file) {
  WordLines lines(head_of(file), ",");
  if (!lines.next() || !are_integers(lines.words(), 1) || !lines.next()) return false;
  if (lines.words().size() == kNewellPoints)
    return std::ranges::all_of(lines.words(), [](auto word) { return parse_integer(word).has_value(); });
  // A table of two columns under a number would go on with two.
  return are_integers(lines.words(), 2) && (!lines.next() || lines.words().size() != 2);
}

Imported read_bpt(Upload& file, const ImportOptions& options) {
  return import_surface([&] { return BptReader(file.text(), options.limits).run(); }, options);
}

}  // namespace

FileFormat bpt_format() {
  return {{"bpt", "a BPT", ".bpt", "text/plain; charset=utf-8"},
          FormatReader{Clue::shape, recognises, read_bpt}};
}

}  // namespace keyrail
