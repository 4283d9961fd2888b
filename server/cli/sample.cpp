#include <memory>
#include <stdexcept>
#include <utility>

#include "cli/files.hpp"
#include "cli/input.hpp"
#include "format/common/lens_parameters.hpp"
#include "format/samples/sampling.hpp"

namespace keyrail::cli {
namespace {

constexpr auto kParameters = std::to_array<ParameterInfo>({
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
    {"space", "SPACE", "For a camera: gltf, blender, unity, unreal, opencv, ..."},
    {"euler_order", "ORDER", "For the field euler: xyz, zxy, ..."},
});

struct SampleSettings {
  Input input;
  std::string output = "-";
  FlagValues parameters;
};

int sample(const SampleSettings& settings) {
  const Parameters query = parameters_of(settings.parameters);
  SampleQuery sampling(query, settings.input.limits);
  Imported imported = read_input(settings.input);
  const Checked& checked = selected(imported, settings.input).checked;
  if (checked.model.surface())
    throw std::runtime_error(
        "The file is a surface, which has no times. 'keyrail convert' makes a mesh of it.");
  query.allow_only(sample_parameters(checked.document.collection));

  SampleTable table = sampling.table(checked.model);
  sampling.check_for_overflow(table);
  write_pieces(settings.output, sample_pieces(std::move(table), sampling.style()));
  return 0;
}

}  // namespace

Command sample_command() {
  const auto settings = std::make_shared<SampleSettings>();
  std::vector<Flag> flags{
      {"FILE", "", "A file in a format that convert reads; - is standard input", &settings->input.path},
      {"-o,--output", "FILE", "Where to write; - is standard output", &settings->output}};
  add_parameter_flags(flags, kParameters, settings->parameters);
  add_parameter_flags(flags, sensor_parameters(), settings->parameters);
  add_input_flags(flags, settings->input);
  return {"sample", "Sample a file, with no server",
          "Examples:\n  keyrail sample door.json --fps 24 --format csv\n  keyrail sample shot.json --at "
          "0,1.5 --fields matrix --space unity\n  keyrail sample tracked.chan --in-fps 25 --fps 60",
          std::move(flags), [settings] { return sample(*settings); }};
}

}  // namespace keyrail::cli
