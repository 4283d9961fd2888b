#pragma once

// From a file's bytes to checked documents. Nothing here opens a file or a connection.

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "camera/shot/shot_reduce.hpp"
#include "document/compile/model.hpp"
#include "format/file_format.hpp"

namespace keyrail {

enum class IdStyle : std::uint8_t { names, index };
inline constexpr auto kIdStyles = choices<IdStyle>({{"names", IdStyle::names}, {"index", IdStyle::index}});

/// What a tolerance does to the tracks of a glTF.
enum class ChannelKeys : std::uint8_t { exact, reduced };
inline constexpr auto kChannelKeys =
    choices<ChannelKeys>({{"exact", ChannelKeys::exact}, {"reduced", ChannelKeys::reduced}});

/// What the columns of a CSV are.
enum class TableKind : std::uint8_t { value, rotation, camera };
inline constexpr auto kTableKinds = choices<TableKind>(
    {{"value", TableKind::value}, {"rotation", TableKind::rotation}, {"camera", TableKind::camera}});

/// A space stands for any run of spaces and tabs.
inline constexpr auto kSeparators =
    choices<char>({{"tab", '\t'}, {"semicolon", ';'}, {"pipe", '|'}, {"comma", ','}, {"space", ' '}});
inline constexpr auto kDecimalMarks = choices<char>({{"point", '.'}, {"comma", ','}});

/// What is not set is told from the file, or has the format's default.
struct ImportOptions {
  std::string prefix = "file";  ///< A legal id.
  std::optional<FileFormat> format;
  Limits limits;
  std::optional<ShotOptions> reduce;

  IdStyle ids = IdStyle::names;
  ChannelKeys channels = ChannelKeys::exact;
  /// Reads the file that a glTF names by a relative URI, still percent-encoded. Without it, such a glTF is
  /// refused.
  std::function<std::string(std::string_view uri)> read_beside;

  std::optional<FrameRate> rate;
  std::optional<Space> space;
  std::optional<EulerOrder> euler_order;
  std::optional<Interpolation> interpolation;
  std::optional<TableKind> kind;
  std::optional<char> separator;
  std::optional<char> decimal;
  std::optional<std::string> time_column;  ///< A heading, or a number counted from 1.

  Progress progress;
};

struct ImportedDocument {
  std::string id;
  Checked checked;
};

struct Imported {
  FileFormat format = FileFormat::json;
  std::vector<ImportedDocument> documents;  ///< At least one. No two have the same id.
  std::vector<Warning> warnings;
};

/// Throws a Problem with a status of 400 or 422, and nothing else.
Imported import_file(std::string bytes, const ImportOptions& options);

}  // namespace keyrail
