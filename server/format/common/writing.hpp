#pragma once

// What a format's writer is given, and what it returns.

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "document/compile/model.hpp"
#include "format/base/parameters.hpp"
#include "format/base/sections.hpp"
#include "format/common/file_format.hpp"

namespace keyrail {

/// The part of a motion that is exported, and where it goes in the file: `from`, `to`, `start` and `origin`.
/// It is small, so a writer can copy it into what it streams.
struct Excerpt {
  Span span;             ///< In the document's time.
  double start = 0;      ///< The time in the file that stands for span.start.
  Vector origin;         ///< To subtract from points, in the document's own space. Empty if there is none.
  bool is_whole = true;  ///< Neither `from` nor `to` changed the span.
  Span whole;            ///< The document's own span.

  [[nodiscard]] double file_time(double time) const {
    return start == span.start ? time : start + (time - span.start);
  }
  [[nodiscard]] double document_time(double in_file) const {
    return start == span.start ? in_file : span.start + (in_file - start);
  }
  /// The camera's pose at one of the document's times, less the origin.
  [[nodiscard]] Pose pose(const Camera& camera, double time, Space space, Side side = Side::leaving) const;
  /// The origin of a camera's points in another space.
  [[nodiscard]] Vec3 origin_in(const Camera& camera, Space space) const;
  /// Subtracts a point from the values of keys, and leaves their tangents.
  static void subtract(TrackSpec& keys, std::span<const double> point);
};

/// The references last only until the writer returns. What it streams afterwards must hold copies.
struct ExportJob {
  std::string_view id;
  std::string name;  ///< The document's name, or else its id. It may be any text.
  const Document& document;
  /// A camera's span is the excerpt's already. A track is whole, so fit signal_of() it over excerpt.span.
  Model model;
  Excerpt excerpt;
  const Parameters& parameters;  ///< Each writer reads its own.
  Limits limits;
  const Model& whole_model;  ///< The document's own, whatever the excerpt.
};

struct ExportedFile {
  Pieces pieces;
  std::optional<double> max_error;  ///< Over all times, for a file of keys. One of frames is exact on them.
  std::vector<Warning> warnings;    ///< In ASCII, with none of the user's text, since they go in a header.
};

/// The times in a span, after its start, at which a track or any part of a camera jumps: its steps and cuts.
std::vector<double> jump_times(const Model& model, const Span& span);

/// The lens channels that the camera gives itself. A focus that only follows its target is not among them.
std::vector<const CameraChannel*> given_lens_channels(const Camera& camera);

/// The member of the document's `meta` in which a format's reader kept things for its writer, as JSON text.
std::optional<std::string> kept_in_meta(const Document& document, std::string_view name);

/// The shortest texts that read back exactly. Throws a Problem for a number that is not finite.
void append_numbers(std::string& out, std::span<const double> numbers, std::string_view between);

}  // namespace keyrail
