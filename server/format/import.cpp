// Tells a file's format from its content, and hands it to that format's reader.

#include "format/import.hpp"

#include <algorithm>
#include <utility>

#include "curve/base/error.hpp"
#include "document/json/text.hpp"
#include "format/gltf/gltf.hpp"
#include "format/import_parts.hpp"
#include "format/surface_files.hpp"
#include "format/table/table.hpp"
#include "model/read.hpp"

namespace keyrail {
namespace {

using namespace std::string_view_literals;

struct Signature {
  std::string_view start;
  std::string_view advice;
};

constexpr std::array<Signature, 10> kForeignFiles{{
    {"PK\x03\x04", "a zip archive, such as a workbook or a USDZ. Save the sheet as CSV, or export a GLB"},
    {"\xD0\xCF\x11\xE0", "an Excel workbook. Save the sheet as CSV"},
    {"\x1F\x8B", "compressed with gzip. Unpack it first"},
    {"Kaydara FBX", "an FBX. Export a GLB instead"},
    {"; FBX", "an FBX. Export a GLB instead"},
    {"BLENDER", "a .blend. Export a GLB from Blender"},
    {"Ogawa", "an Alembic archive. Export a GLB or a .chan instead"},
    {"PXR-USDC", "USD, which is written but not read. Export a GLB instead"},
    {"#usda", "USD, which is written but not read. Export a GLB instead"},
    {"<", "XML or HTML. Export a GLB or a CSV instead"},
}};

void refuse_foreign(std::string_view bytes) {
  for (const Signature& foreign : kForeignFiles) {
    if (bytes.starts_with(foreign.start))
      throw Problem(422, "unknown_format", "The file is " + std::string(foreign.advice) + ".");
  }
}

/// A comment is no JSON, but the JSON reader is the one to say so.
bool is_json(std::string_view text) {
  const auto skip_blanks = [&] {
    text.remove_prefix(std::min(text.size(), text.find_first_not_of(" \t\r\n")));
  };
  skip_blanks();
  if (text.starts_with("//") || text.starts_with("/*")) return text.ends_with('}');
  if (text.starts_with('[')) text.remove_prefix(1);
  skip_blanks();
  return text.starts_with('{');
}

/// Takes off what is no part of the content: the Ctrl-Z or the zeros that old programs end a text with, and
/// the fence round a text that was copied from Markdown. Lines keep their numbers.
void strip_wrapping(std::string& text) {
  constexpr std::string_view kFence = "```";
  const std::size_t first_line = text.find_first_of("\r\n");
  const auto trim_end = [&] { text.erase(text.find_last_not_of("\x1A\0 \t\r\n"sv) + 1); };
  trim_end();
  if (!text.starts_with(kFence) || !text.ends_with(kFence) || first_line >= text.size()) return;
  text.erase(text.size() - kFence.size()).erase(0, first_line);
  trim_end();
}

/// Whether the keys of one of Keyrail's own documents give a position. Their faults are for the real reading
/// to report, as those of what the text seems to be.
bool has_position_keys(const JsonSource& source) {
  bool found = false;
  try {
    read_json(source, KeyOwner::camera,
              [&](const Key& key) { found = found || key.has(KeyField::position); });
  } catch (const Problem&) {
    return found || (source.text.find("\"position\"") != std::string_view::npos &&
                     source.text.find("\"value\"") == std::string_view::npos);
  }
  return found;
}

Collection collection_of(const JsonSource& source, const Header& members) {
  if (members.find("type") != nullptr && members.find("keys") == nullptr) return Collection::surfaces;
  return members.find("position") != nullptr || has_position_keys(source) ? Collection::cameras
                                                                          : Collection::tracks;
}

class Importer {
 public:
  explicit Importer(const ImportOptions& options) : options_(options) {}

  Imported run(std::string bytes) && {
    if (options_.format == FileFormat::usda) refuse_foreign("#usda");
    if (bytes.starts_with("glTF") && bytes.find('\0') != std::string::npos) {
      if (wants(FileFormat::gltf, FileFormat::glb)) return read_glb(bytes, options_);
      throw Problem::in_query("bad_parameter", "format",
                              "The file is a GLB. Say so, or leave the format out.");
    }
    refuse_foreign(bytes);
    std::string text = decode_text(std::move(bytes));
    strip_wrapping(text);
    if (text.empty())
      throw Problem(422, "nothing_to_import", "The file is empty. Check that it was saved, and sent whole.");
    if (text.find('\0') != std::string::npos) {
      throw Problem(422, "unknown_format",
                    "The file is neither text nor a GLB. Send a glTF, a GLB, a CSV, a .chan, a nerfstudio "
                    "camera path, an OBJ or a BPT.");
    }
    const bool is_named_json = options_.format && (wants(FileFormat::gltf, FileFormat::glb) ||
                                                   wants(FileFormat::nerfstudio, FileFormat::json));
    if (is_named_json || (!options_.format && is_json(text))) return read_any_json(std::move(text));
    if (const std::optional<SurfaceFormat> surface = surface_format(text)) {
      return single(surface == SurfaceFormat::obj ? FileFormat::obj : FileFormat::bpt,
                    read_surface_file(*surface, std::move(text), options_.limits));
    }
    return read_rows(std::move(text));
  }

 private:
  [[nodiscard]] bool wants(FileFormat one, FileFormat other) const {
    return !options_.format || options_.format == one || options_.format == other;
  }

  Imported single(FileFormat format, Checked checked) {
    warnings_.insert(warnings_.end(), checked.warnings.begin(), checked.warnings.end());
    if (options_.reduce && !checked.model.surface())
      checked = with_few_keys(std::move(checked), options_, options_.progress);
    return {format, {{options_.prefix, std::move(checked)}}, std::move(warnings_)};
  }

  Imported read_any_json(std::string text) {
    const JsonSource source{text, options_.limits};
    Header members;
    if (text[text.find_first_not_of(" \t\r\n")] != '[') members = read_json(source).header;
    FileFormat format = members.find("asset") != nullptr ? FileFormat::gltf : FileFormat::json;
    if (members.find("camera_path") != nullptr) format = FileFormat::nerfstudio;
    format = options_.format.value_or(format);
    if (format == FileFormat::nerfstudio)
      return single(format, read_nerfstudio(members, options_, warnings_));
    if (format != FileFormat::json) {
      std::string().swap(text);
      return read_gltf(members, {}, options_);
    }
    const Collection collection = collection_of(source, std::exchange(members, {}));
    return single(format, read_document(collection, std::move(text), options_.limits));
  }

  Imported read_rows(std::string text) {
    const table::Table rows = table::read_table(std::move(text), options_, warnings_);
    const FileFormat format = options_.format ? *options_.format : format_of(rows);
    return single(
        format, format == FileFormat::chan ? read_chan(rows, options_) : read_csv(rows, options_, warnings_));
  }

  [[nodiscard]] std::optional<SurfaceFormat> surface_format(std::string_view text) const {
    if (!options_.format) return detect_surface_format(text);
    if (!wants(FileFormat::obj, FileFormat::bpt)) return std::nullopt;
    return options_.format == FileFormat::obj ? SurfaceFormat::obj : SurfaceFormat::bpt;
  }

  const ImportOptions& options_;
  std::vector<Warning> warnings_;
};

}  // namespace

Imported import_file(std::string bytes, const ImportOptions& options) {
  try {
    return Importer(options).run(std::move(bytes));
  } catch (const TooMuch& error) {
    throw Problem::in_query("too_much", "tolerance", error.what());
  } catch (const SpecError& error) {
    throw Problem(422, error.code(), error.what());
  }
}

}  // namespace keyrail
