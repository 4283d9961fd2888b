#include "cli/convert.hpp"

#include <algorithm>
#include <filesystem>
#include <iostream>
#include <memory>
#include <stdexcept>

#include "cli/convert_folder.hpp"
#include "cli/files.hpp"
#include "curve/fit/plain_keys.hpp"
#include "format/export.hpp"

namespace keyrail::cli {
namespace {

namespace fs = std::filesystem;

bool is_folder(const std::string& path) { return path.ends_with('/') || fs::is_directory(path); }

bool is_written(const FileFormat& format) { return format.writer || format.write_mesh != nullptr; }

}  // namespace

void add_conversion_flags(std::vector<Flag>& flags, Conversion& settings) {
  add_parameter_flags(flags, without_repeats(export_parameters() + reduce_parameters()), settings.parameters);
  add_input_flags(flags, settings.input);
}

const FileFormat& output_format(const Conversion& settings) {
  if (const FileFormat* named = named_format(parameters_of(settings.parameters))) return *named;
  const bool has_no_name = settings.output == "-" || is_folder(settings.output);
  if (const FileFormat* format = format_of_file_name(has_no_name ? ".json" : settings.output)) return *format;
  throw Problem::in_query("missing_parameter", "format",
                          "The name " + in_quotes(settings.output) +
                              " does not say the format. End it as one does, such as with .glb, or choose " +
                              format_names(is_written) + ".");
}

void share_flags(Conversion& settings, const FileFormat& format) {
  const ParameterList outputs = export_parameters(format);
  const bool keeps_tangents =
      lists(outputs, "interpolation") &&
      parameters_of(settings.parameters).choice("interpolation", kKeyStyles) != KeyStyle::linear;
  for (auto& [name, value] : settings.parameters) {
    if (!value || name == "format" || !lists(import_parameters(), name) || settings.input.parameters[name])
      continue;
    if (!lists(outputs, name)) {
      settings.input.parameters[name] = std::exchange(value, std::nullopt);
    } else if (name == "tolerance" && keeps_tangents) {
      settings.input.parameters[name] = value;
    }
  }
}

void write_document(const ImportedDocument& document, const FileFormat& format, const Conversion& settings,
                    const std::string& path) {
  const Checked& checked = document.checked;
  const ExportedFile file = export_file({checked.id.value_or(document.id), checked.document, checked.model},
                                        format, parameters_of(settings.parameters), settings.input.limits);
  print_warnings(file.warnings);
  is_folder(path) && format.names.name == "colmap" ? unzip_colmap_folder(joined(file.pieces), path)
                                                   : write_pieces(path, file.pieces);
}

namespace {

int convert(Conversion settings) {
  const FileFormat& format = output_format(settings);
  share_flags(settings, format);
  Imported imported = read_input(settings.input);
  if (!is_folder(settings.output) || format.names.name == "colmap") {
    write_document(selected(imported, settings.input), format, settings, settings.output);
    return 0;
  }
  fs::create_directories(settings.output);
  for (const ImportedDocument& document : imported.documents) {
    if (document.id.find(settings.input.select.value_or("")) == std::string::npos) continue;
    const std::string path = fs::path(settings.output) / format.file_name(document.id);
    write_document(document, format, settings, path);
    std::cout << path << '\n';
  }
  return 0;
}

}  // namespace

Command convert_command() {
  const auto settings = std::make_shared<Conversion>();
  std::vector<Flag> flags{
      {"IN", "", "The file or the COLMAP folder to read; - is standard input", &settings->input.path},
      {"OUT", "", "The file to write; a folder gets every document; - is standard output",
       &settings->output}};
  add_conversion_flags(flags, *settings);
  return {"convert", "Convert a file, with no server",
          "Reads " + format_names([](const FileFormat& format) { return format.reader.has_value(); }) +
              ".\nWrites " + format_names(is_written) +
              ".\nA flag that OUT's format has no use for describes IN.\n\nExamples:\n"
              "  keyrail convert shot.json shot.glb\n"
              "  keyrail convert tracked.chan shot.json --fps 25 --tolerance 0.01\n"
              "  keyrail convert scene.gltf camera_path.json --select Camera\n"
              "  keyrail convert sparse/0 clip.txt --format realestate10k --count 49\n"
              "  keyrail convert scene.glb documents/",
          std::move(flags), [settings] { return convert(*settings); }};
}

}  // namespace keyrail::cli
