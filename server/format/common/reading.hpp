#pragma once

// What a format's reader is given, and what it returns. No reader opens a file or a connection.

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "camera/shot/shot_reduce.hpp"
#include "document/compile/model.hpp"
#include "format/base/parameters.hpp"
#include "format/base/refusals.hpp"
#include "format/common/file_format.hpp"
#include "format/common/upload.hpp"

namespace keyrail {

/// What a tolerance does to the tracks of a file that has cameras too.
enum class ChannelKeys : std::uint8_t { exact, reduced };

inline constexpr ParameterInfo kChannelsParameter{
    "channels", "WHICH", "Whether a tolerance leaves a scene's tracks exact, or makes them reduced"};

struct ImportOptions {
  std::string prefix = "file";  ///< A legal id.
  Parameters parameters;        ///< Each reader reads its own.
  Limits limits;
  std::optional<ShotOptions> reduce;  ///< Set if a `tolerance` was given.
  ChannelKeys channels = ChannelKeys::exact;
  /// Reads a file that the input names by a relative URI, still percent-encoded. Only the command line sets
  /// it.
  std::function<std::string(std::string_view uri)> read_beside;
  Progress progress;
  Resolver resolve;  ///< Finds what a camera in a Keyrail document refers to.

  /// How closely to fit motion that keys cannot hold exactly: the `tolerance`, or else the default one.
  [[nodiscard]] ShotOptions fitting() const {
    return reduce.value_or(ShotOptions{{.accuracy = {.most = limits.keys}}});
  }
};

struct ImportedDocument {
  std::string id;
  Checked checked;
};

struct Imported {
  std::vector<ImportedDocument> documents;  ///< At least one. No two have the same id.
  std::vector<Warning> warnings;
  const FileFormat* format = nullptr;  ///< Set by import_file().
};

/// `tolerance`, `angle_tolerance` and `tangents`, for a reader that heeds ImportOptions::reduce.
ParameterList reduce_parameters();

/// Empty without a `tolerance`. Throws a Problem.
std::optional<ShotOptions> read_reduce_options(const Parameters& parameters, const Limits& limits);

/// The result for a file that is one document. Its id is the prefix, and it is reduced if that was asked for.
Imported single_document(Checked checked, std::vector<Warning> warnings, const ImportOptions& options);

/// The document with few keys, or itself if that saves none. `options.reduce` must be set.
Checked with_few_keys(Checked checked, const ImportOptions& options, const Progress& progress);

/// Sets a document's `fps`, so that its keys can give frames.
void set_frame_rate(Document& document, FrameRate rate);

}  // namespace keyrail
