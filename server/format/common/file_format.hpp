#pragma once

// What a file format says about itself. format/formats.cpp lists them all.

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "document/source/document.hpp"

namespace keyrail {

class Upload;
struct ExportJob;
struct ExportedFile;
struct Imported;
struct ImportOptions;
struct Mesh;

/// A parameter that a format uses. It becomes a query parameter and a command-line flag.
struct ParameterInfo {
  std::string_view name;
  std::string_view value_name;  ///< For --help, like `help`.
  std::string_view help;
};

using ParameterList = std::vector<ParameterInfo>;

inline ParameterList operator+(ParameterList list, const ParameterList& more) {
  list.insert(list.end(), more.begin(), more.end());
  return list;
}

inline constexpr ParameterInfo kFpsParameter{"fps", "RATE", "Frames per second: 24, 29.97, 30000/1001"};
inline constexpr ParameterInfo kSpaceParameter{"space", "SPACE",
                                               "The file's axes: gltf, blender, unity, unreal, opencv, ..."};
inline constexpr ParameterInfo kEulerOrderParameter{"euler_order", "ORDER",
                                                    "The order of Euler angles: xyz, zxy, ..."};
inline constexpr ParameterInfo kToleranceParameter{
    "tolerance", "E", "Use few keys, and stay within E: units, and degrees for rotations"};

struct FormatNames {
  FormatNames(std::string_view own, std::string_view in_words, std::string_view ending, std::string_view type,
              std::string_view other = {})
      : name(own), title(in_words), suffix(ending), media_type(type), alias(other) {}

  std::string_view name;    ///< The value of `format=`.
  std::string_view title;   ///< For messages: "a glTF".
  std::string_view suffix;  ///< What a file's name has after the id: ".gltf", ".camera_path.json".
  std::string_view media_type;
  std::string_view alias;  ///< Another value of `format=`, or empty.
};

/// How a format is told from the others.
enum class Clue : std::uint8_t {
  signature,  ///< By first bytes or a JSON member that only it has. These formats are asked first.
  shape,      ///< By the look of its rows. These are asked once known but unread kinds have been refused.
};

struct FormatReader {
  Clue clue;
  /// Not asked when `format=` names a format told by shape. May throw a Problem if the file is ambiguous.
  bool (&recognises)(Upload& file);
  /// Must cope with any bytes, since `format=` may be wrong. Throws a Problem, a SpecError or TooMuch.
  Imported (&read)(Upload& file, const ImportOptions& options);
  /// Giving any other parameter earns a warning that it had no effect.
  ParameterList parameters;
};

/// The times that a format's files can start at.
enum class StartTime : std::uint8_t {
  any,
  within_a_day,  ///< Calendar times would make huge frame numbers, so they are moved to 0, with a warning.
  zero,          ///< The file has no times.
};

/// What a format can hold. An export warns of each other thing that the document has.
struct Holds {
  bool field_of_view = false;
  bool focus_distance = false;
  bool f_stop = false;
  bool shift = false;
  bool orthographic = false;
  bool jumps = false;          ///< Steps and cuts. A player blends across those in a file of frames.
  bool loops = false;          ///< What happens before and after the keys.
  bool every_channel = false;  ///< For a format that takes its channels from the camera's table of them.
};

struct FormatWriter {
  std::vector<Collection> collections;
  /// Gets only documents of those collections. Throws a Problem or TooMuch.
  ExportedFile (&write)(const ExportJob& job);
  /// Beyond `from`, `to`, `start` and `origin`, which every writer gets through its ExportJob.
  ParameterList parameters;
  StartTime start = StartTime::within_a_day;
  Holds holds;
};

struct FileFormat {
  FormatNames names;
  std::optional<FormatReader> reader;
  std::optional<FormatWriter> writer;
  /// Writes a surface's mesh. Null if the format holds none.
  Pieces (*write_mesh)(const std::shared_ptr<const Mesh>& mesh, std::string_view name) = nullptr;

  [[nodiscard]] std::string file_name(std::string_view id) const {
    return std::string(id).append(names.suffix);
  }
};

}  // namespace keyrail
