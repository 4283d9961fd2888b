#include <algorithm>
#include <map>
#include <memory>
#include <utility>

#include "api/sampling.hpp"
#include "cli/files.hpp"
#include "cli/limit_flags.hpp"

namespace keyrail::cli {
namespace {

/// A flag that stands for the query parameter of its name.
struct Parameter {
  const char* name;
  const char* value_name;
  const char* help;
};

constexpr std::array<Parameter, 13> kParameters{{
    {"at", "TIMES", "These times, separated by commas"},
    {"count", "N", "This many even samples (the default, with 100)"},
    {"step", "SECONDS", "A sample every so often"},
    {"fps", "RATE", "A sample every frame: 24, 29.97, 30000/1001"},
    {"tolerance", "E", "Few samples whose polyline stays within E of the path"},
    {"from", "TIME", "The first time (default: the first key's)"},
    {"to", "TIME", "The last time (default: the last key's)"},
    {"by", "MEASURE", "time, or distance along the path"},
    {"fields", "NAMES", "value, velocity, speed, position, rotation, fov, ..."},
    {"format", "FORMAT", "json (the default), csv, f64 or f32"},
    {"precision", "N", "Decimals in text (default: as many as read back exactly)"},
    {"space", "SPACE", "For a camera: gltf, blender, unity, unreal or opencv"},
    {"euler_order", "ORDER", "For the field euler: xyz, zxy, ..."},
}};

struct Settings {
  std::string file;
  std::string output = "-";
  std::map<std::string, std::optional<std::string>> parameters;
  Limits limits;
};

int sample(const Settings& settings) {
  Query query;
  for (const auto& [name, value] : settings.parameters) {
    if (value) query.add(name, *value);
  }
  SampleQuery sampling(query, settings.limits);
  const Checked checked = read_any_document(read_file(settings.file), settings.limits);
  query.allow_only(sample_parameters(checked.document.collection));
  print_warnings(checked.warnings);

  SampleTable table = sampling.table(checked.model);
  sampling.check_for_overflow(table);
  write_pieces(settings.output, sample_pieces(std::move(table), sampling.style()));
  return 0;
}

Command sample_command() {
  const auto settings = std::make_shared<Settings>();
  std::vector<Flag> flags{{"FILE", "", "A track or a camera as JSON; - is standard input", &settings->file},
                          {"-o,--output", "FILE", "Where to write; - is standard output", &settings->output}};
  for (const Parameter& parameter : kParameters) {
    std::string name = parameter.name;
    std::ranges::replace(name, '_', '-');
    flags.push_back(
        {"--" + name, parameter.value_name, parameter.help, &settings->parameters[parameter.name]});
  }
  add_limit_flags(flags, settings->limits);
  return {"sample", "Sample a file, with no server",
          "Examples:\n  keyrail sample door.json --fps 24 --format csv\n  keyrail sample shot.json --at "
          "0,1.5 --fields matrix --space unity",
          std::move(flags), [settings] { return sample(*settings); }};
}

}  // namespace

void add_file_commands(std::vector<Command>& commands) { commands.push_back(sample_command()); }

}  // namespace keyrail::cli
