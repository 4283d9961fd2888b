#include <algorithm>
#include <filesystem>
#include <iostream>
#include <memory>
#include <stdexcept>

#include "cli/files.hpp"
#include "cli/input.hpp"
#include "format/exporting.hpp"
#include "format/file_query.hpp"

namespace keyrail::cli {
namespace {

namespace fs = std::filesystem;

constexpr std::array<Parameter, 11> kParameters{{
    {"format", "FORMAT", "gltf, glb, csv, chan, nerfstudio, usda, obj or json (default: by OUT's name)"},
    {"tolerance", "E", "Use few keys, and stay within E: units, and degrees for rotations"},
    {"angle_tolerance", "E", "Another tolerance for the degrees, when reducing"},
    {"tangents", "KIND", "When reducing: smooth (the default), or broken for fewer keys"},
    {"interpolation", "NAME", "In a glTF: keep (the default), or linear, which Blender needs"},
    {"property", "NAME", "What a track moves in a glTF: translation, scale or weights"},
    {"fps", "RATE", "Frames a second: 24, 29.97, 30000/1001"},
    {"space", "SPACE", "gltf, blender, unity, unreal or opencv"},
    {"euler_order", "ORDER", "xyz, zxy, ..."},
    {"fields", "NAMES", "A CSV's fields: position, euler, fov, ..."},
    {"precision", "N", "A CSV's decimals"},
}};

struct Settings {
  Input input;
  std::string output;
  Parameters parameters;
};

bool is_folder(const std::string& path) { return path.ends_with('/') || fs::is_directory(path); }

FileFormat output_format(const Settings& settings) {
  if (const auto named = query_of(settings.parameters).choice("format", kFileFormats)) return *named;
  const fs::path path = settings.output;
  if (path == "-" || is_folder(settings.output)) return FileFormat::json;
  if (path.filename().string().ends_with("camera_path.json")) return FileFormat::nerfstudio;
  const std::string extension = path.extension().string();
  const std::optional<FileFormat> format =
      kFileFormats.find(std::string_view(extension).substr(extension.empty() ? 0 : 1));
  if (format && !same_name(extension, ".tsv")) return *format;
  throw Problem::in_query(
      "missing_parameter", "format",
      "The name " + in_quotes(settings.output) +
          " does not say the format. End it with .gltf, .glb, .csv, .chan, .usda, .obj or .json.");
}

/// A flag that the output has no use for is the input's. So is the tolerance for a file that keeps tangents:
/// what is reduced to it is then written exactly.
void share_flags(Settings& settings, FileFormat format) {
  const std::vector<std::string_view> inputs = import_parameters();
  const bool keeps_tangents =
      (format == FileFormat::gltf || format == FileFormat::glb) &&
      query_of(settings.parameters).choice("interpolation", kKeyStyles) != KeyStyle::linear;
  for (auto& [name, value] : settings.parameters) {
    if (!value || std::ranges::find(inputs, name) == inputs.end() || settings.input.parameters[name])
      continue;
    if (!export_uses(format, name)) {
      settings.input.parameters[name] = std::exchange(value, std::nullopt);
    } else if (name == "tolerance" && keeps_tangents) {
      settings.input.parameters[name] = value;
    }
  }
}

void write_document(const ImportedDocument& document, FileFormat format, const Settings& settings,
                    const std::string& path) {
  const Checked& checked = document.checked;
  const ExportedFile file = export_file({checked.id.value_or(document.id), checked.document, checked.model},
                                        format, query_of(settings.parameters), settings.input.limits);
  print_warnings(file.warnings);
  write_pieces(path, file.pieces);
}

int convert(Settings settings) {
  const FileFormat format = output_format(settings);
  share_flags(settings, format);
  Imported imported = read_input(settings.input);
  if (!is_folder(settings.output)) {
    write_document(selected(imported, settings.input), format, settings, settings.output);
    return 0;
  }
  fs::create_directories(settings.output);
  for (const ImportedDocument& document : imported.documents) {
    if (document.id.find(settings.input.select.value_or("")) == std::string::npos) continue;
    const std::string path = fs::path(settings.output) / file_name(document.id, format);
    write_document(document, format, settings, path);
    std::cout << path << '\n';
  }
  return 0;
}

}  // namespace

Command convert_command() {
  const auto settings = std::make_shared<Settings>();
  std::vector<Flag> flags{
      {"IN", "", "A glTF, GLB, CSV, .chan, camera path, OBJ, BPT or JSON; - is standard input",
       &settings->input.path},
      {"OUT", "", "The file to write; a folder gets every document; - is standard output",
       &settings->output}};
  add_parameter_flags(flags, kParameters, settings->parameters);
  add_input_flags(flags, settings->input);
  return {"convert", "Convert a file, with no server",
          "A flag that OUT's format has no use for describes IN.\n\nExamples:\n"
          "  keyrail convert shot.json shot.glb\n"
          "  keyrail convert tracked.chan shot.json --fps 25 --tolerance 0.01\n"
          "  keyrail convert scene.gltf camera_path.json --select Camera\n"
          "  keyrail convert scene.glb documents/",
          std::move(flags), [settings] { return convert(*settings); }};
}

}  // namespace keyrail::cli
