#include "edit/edit.hpp"

#include <filesystem>
#include <iostream>
#include <memory>
#include <optional>
#include <stdexcept>
#include <utility>

#include "cli/convert.hpp"
#include "cli/edit_steps.hpp"
#include "cli/files.hpp"
#include "cli/progress.hpp"
#include "curve/base/number_text.hpp"
#include "edit/base/json_parts.hpp"
#include "edit/step_table.hpp"

namespace keyrail::cli {
namespace {

struct EditSettings {
  std::vector<std::string> files;
  std::vector<std::string> steps;
  Conversion conversion;
};

std::runtime_error step_error(const std::string& typed, const Problem& problem) {
  return std::runtime_error("--step " + in_quotes(typed) + ": " + problem.what());
}

/// Each step is read alone first, so that even broken JSON is blamed on the right one.
Edit read_steps(const EditSettings& settings) {
  if (settings.steps.empty())
    throw std::runtime_error("Give at least one --step, such as --step 'smooth tolerance=0.01'.");
  const Limits& limits = settings.conversion.input.limits;
  std::string all;
  for (const std::string& typed : settings.steps) {
    const std::string json = step_json(typed);
    try {
      const Edit alone('[' + json + ']', limits);
    } catch (const Problem& problem) {
      throw step_error(typed, problem);
    }
    all += (all.empty() ? "[" : ",") + json;
  }
  return Edit(all + ']', limits, resolver_beside(settings.conversion.input));
}

Edited apply(const Edit& edit, const Checked* document, const std::vector<std::string>& typed) {
  constexpr std::string_view kSteps = "/steps/";
  try {
    ProgressLine line;
    return edit.apply(document != nullptr ? document->document.collection : Collection::cameras, document,
                      line.of_fitting());
  } catch (const Problem& problem) {
    const std::string pointer = problem.pointer().value_or("");
    const std::size_t index =
        pointer.starts_with(kSteps) ? std::stoul(pointer.substr(kSteps.size())) : typed.size();
    if (index >= typed.size()) throw std::runtime_error(problem.what());
    throw step_error(typed[index], problem);
  }
}

std::string_view unquoted(std::string_view json) { return json.substr(1, json.size() - 2); }

/// Prints an object as "smooth: start 0, end 10, max_error 0.0049", and the objects within it on lines below
/// that.
void print_figures(const std::string& title, std::string_view json, const std::string& indent = "") {
  const std::vector<std::string_view> parts = json_parts(json);
  std::string line;
  std::vector<std::size_t> inner;
  for (std::size_t k = 0; k < parts.size(); k += 2) {
    const std::string_view name = unquoted(parts[k]);
    const std::string_view value = parts[k + 1];
    if (value.starts_with('{')) {
      inner.push_back(k);
    } else if (name != "op") {
      // Times may count from 1970, so they keep their digits.
      const bool is_exact = name == "start" || name == "end" || name == "time" || parse_integer(value);
      const std::optional<double> number = is_exact ? std::nullopt : parse_number(value);
      line.append(line.empty() ? " " : ", ")
          .append(name)
          .append(" ")
          .append(number ? roughly(*number) : std::string(value));
    }
  }
  if (!parts.empty()) std::cerr << indent << title << ':' << line << '\n';
  for (const std::size_t k : inner)
    print_figures(std::string(unquoted(parts[k])), parts[k + 1], indent + "  ");
}

int run(EditSettings settings) {
  const Edit edit = read_steps(settings);
  const bool has_input = settings.files.size() == 2;
  if (!has_input && (settings.files.size() != 1 || edit.needs_document()))
    throw std::runtime_error(
        "Give two files, IN and OUT. Only an edit that starts by making a move can do without IN.");
  Conversion& conversion = settings.conversion;
  conversion.input.path = settings.files.front();
  conversion.output = settings.files.back();
  if (conversion.output.ends_with('/') || std::filesystem::is_directory(conversion.output))
    throw std::runtime_error("An edit gives one document, so OUT must be a file and not a folder.");
  const FileFormat& format = output_format(conversion);

  std::optional<ImportedDocument> original;
  if (has_input) {
    share_flags(conversion, format);
    Imported imported = read_input(conversion.input);
    original = std::move(selected(imported, conversion.input));
  }
  Edited edited = apply(edit, original ? &original->checked : nullptr, settings.steps);
  for (const Header& reached : edited.reached)
    print_figures(std::string(unquoted(reached.find("op")->json)), reached.json());
  print_warnings(edited.result.warnings);
  write_document({original ? original->id : "camera", std::move(edited.result)}, format, conversion,
                 conversion.output);
  return 0;
}

std::string steps_help() {
  std::string help = "Steps and their fields:\n";
  for (const StepKind& kind : step_kinds()) {
    constexpr std::size_t kColumn = 12;
    help.append("  ").append(kind.op).append(
        kind.fields.empty() ? 0 : kColumn - std::min(kColumn, kind.op.size()), ' ');
    for (const std::string_view field : kind.fields) help.append(" ").append(field);
    help += '\n';
  }
  return help;
}

}  // namespace

Command edit_command() {
  const auto settings = std::make_shared<EditSettings>();
  std::vector<Flag> flags{
      {"FILES", "[IN] OUT", "The files to read and to write, as for convert", Repeated{&settings->files}},
      {"--step", "STEP", "A step and its fields, or its JSON. They run in order",
       Repeated{&settings->steps}}};
  std::vector<Flag> file_flags;
  add_conversion_flags(file_flags, settings->conversion);
  // For convert, --step is the time between a CSV's rows. Here --fps has to say that.
  std::erase_if(file_flags, [](const Flag& flag) { return flag.name == "--step"; });
  flags.insert(flags.end(), file_flags.begin(), file_flags.end());
  return {
      "edit", "Make or change a move, with no server",
      steps_help() +
          "\nExamples:\n"
          "  keyrail edit shot.glb --step 'orbit radius=5 center=0,1,0' --step 'limit speed=2'\n"
          "  keyrail edit phone.csv calm.json --step cuts --step 'smooth tolerance=0.02 angle_tolerance=1'\n"
          "  keyrail edit shot.json shot.json --step 'set pacing=smooth'",
      std::move(flags), [settings] { return run(*settings); }};
}

}  // namespace keyrail::cli
