#include "cli/input.hpp"

#include <algorithm>
#include <filesystem>
#include <stdexcept>

#include "api/query.hpp"
#include "cli/convert_folder.hpp"
#include "cli/files.hpp"
#include "cli/limit_flags.hpp"
#include "cli/progress.hpp"
#include "document/compile/text_resolver.hpp"
#include "format/common/id_maker.hpp"
#include "format/formats.hpp"

namespace keyrail::cli {
namespace {

namespace fs = std::filesystem;

/// A downloaded glTF must not be able to pull in any other file than those that came with it.
std::string read_beside(const fs::path& gltf, std::string_view uri) {
  const fs::path relative = fs::path(percent_decoded(uri)).lexically_normal();
  const fs::path path = gltf.parent_path() / relative;
  if (relative.empty() || relative.is_absolute() || *relative.begin() == ".." ||
      uri.find(':') != std::string_view::npos) {
    throw std::runtime_error(
        "The glTF's buffer " + in_quotes(uri) +
        " is not in the glTF's own folder, so it is not read. Put it there, or export a GLB.");
  }
  if (!fs::is_regular_file(path))
    throw std::runtime_error("The glTF's buffer " + in_quotes(uri) + " is missing. Put it beside the glTF.");
  return read_file(path.string());
}

std::string prefix_of(const fs::path& path) {
  constexpr std::size_t kLongestPrefix = 48;
  const std::string prefix = id_part(path.stem().string().substr(0, kLongestPrefix), "file");
  return is_legal_id(prefix) ? prefix : "file" + prefix;
}

Imported import_input(const Input& input) {
  ProgressLine line;
  ImportOptions options = read_import_options(parameters_of(input.parameters), input.limits);
  options.prefix = prefix_of(input.path);
  options.progress = line.of_fitting();
  if (options.reduce && !options.parameters.has("channels")) options.channels = ChannelKeys::reduced;
  options.resolve = resolver_beside(input);
  if (input.path != "-")
    options.read_beside = [&](std::string_view uri) { return read_beside(input.path, uri); };
  return import_file(fs::is_directory(input.path) ? zip_colmap_folder(input.path) : read_file(input.path),
                     options);
}

[[noreturn]] void refuse_choice(const std::string& fault, std::span<ImportedDocument* const> choices) {
  constexpr std::size_t kMostListed = 40;
  std::string message = fault + " Choose with --select, by an id or a part of one:";
  for (const ImportedDocument* choice : choices.first(std::min(kMostListed, choices.size())))
    message += "\n  " + choice->id;
  if (choices.size() > kMostListed)
    message += "\n  and " + std::to_string(choices.size() - kMostListed) + " more";
  throw std::runtime_error(message);
}

}  // namespace

void add_parameter_flags(std::vector<Flag>& flags, std::span<const ParameterInfo> parameters,
                         FlagValues& values, std::string_view prefix) {
  for (const ParameterInfo& parameter : parameters) {
    std::string name = std::string("--").append(prefix).append(parameter.name);
    std::ranges::replace(name, '_', '-');
    flags.push_back({name, std::string(parameter.value_name), std::string(parameter.help),
                     &values[std::string(parameter.name)]});
  }
}

Parameters parameters_of(const FlagValues& values) {
  Parameters given;
  for (const auto& [name, value] : values) {
    if (value) given.add(name, *value);
  }
  return given;
}

void add_input_flags(std::vector<Flag>& flags, Input& input) {
  flags.push_back(
      {"--select", "ID", "Which of a scene's tracks and cameras (default: its only camera)", &input.select});
  add_parameter_flags(flags, import_parameters(), input.parameters, "in-");
  add_limit_flags(flags, input.limits);
}

Resolver resolver_beside(const Input& input) {
  const auto text_of = [folder = fs::path(input.path).parent_path()](const Reference& reference) {
    // An id has no slash and does not start with a dot, so the file is in the input's own folder.
    const fs::path path = folder / (reference.address.id + ".json");
    if (!fs::is_regular_file(path)) throw unknown_reference(reference, "Save it as " + path.string() + ".");
    return std::optional(read_file(path.string()));
  };
  return text_resolver(text_of, input.limits);
}

Imported read_input(const Input& input) {
  try {
    Imported imported = import_input(input);
    print_warnings(imported.warnings);
    return imported;
  } catch (const Problem& problem) {
    if (!lists(import_parameters(), problem.parameter().value_or(""))) throw;
    throw Problem::in_query(problem.code(), "in_" + *problem.parameter(), problem.what());
  }
}

ImportedDocument& selected(Imported& imported, const Input& input) {
  std::vector<ImportedDocument*> all;
  std::vector<ImportedDocument*> matches;
  for (ImportedDocument& document : imported.documents) {
    if (input.select &&
        (document.id == *input.select || document.id == prefix_of(input.path) + '.' + *input.select))
      return document;
    all.push_back(&document);
    if (document.id.find(input.select.value_or("")) != std::string::npos) matches.push_back(&document);
  }
  if (matches.empty()) refuse_choice("Nothing in the file is " + in_quotes(*input.select) + ".", all);
  if (matches.size() == 1) return *matches.front();
  const auto is_camera = [](const ImportedDocument* document) {
    return document->checked.model.camera() != nullptr;
  };
  if (std::ranges::count_if(matches, is_camera) == 1) return **std::ranges::find_if(matches, is_camera);
  std::ranges::stable_partition(matches, is_camera);
  refuse_choice("There are " + std::to_string(matches.size()) + " tracks and cameras to choose from.",
                matches);
}

}  // namespace keyrail::cli
