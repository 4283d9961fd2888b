#include "format/gltf/channels.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "curve/base/number_text.hpp"
#include "format/common/reading.hpp"
#include "format/gltf/gltf.hpp"

namespace keyrail::gltf {
namespace {

/// "/cameras/0/perspective/yfov" and its like.
Target pointed_at(const JsonNode& pointer, const JsonNode& root) {
  std::string_view rest = pointer.text();
  if (!rest.starts_with('/')) pointer.refuse("is not a JSON Pointer");
  const auto take_step = [&] {
    const std::string_view step = rest.substr(0, rest.find('/', 1));
    rest.remove_prefix(step.size());
    return step.substr(std::min<std::size_t>(1, step.size()));
  };
  Target target{std::string(take_step())};
  target.property = rest.substr(std::min<std::size_t>(1, rest.size()));
  if (target.list != "nodes" && target.list != "cameras") return target;

  const std::int64_t index = parse_integer(take_step()).value_or(-1);
  if (index < 0 || std::cmp_greater_equal(index, root[target.list].size()) || rest.empty())
    pointer.refuse("points at nothing");
  return {target.list, static_cast<std::size_t>(index), std::string(rest.substr(1))};
}

std::optional<std::size_t> required_width(const Target& target) {
  if (target.list == "cameras") return 1;
  if (target.is_rotation()) return 4;
  if (target.list == "nodes" && (target.property == "translation" || target.property == "scale")) return 3;
  return std::nullopt;
}

/// Two times that are one float apart are how glTF writes a jump. This makes them equal.
void join_nearest_times(std::vector<double>& times, const JsonNode& input) {
  for (std::size_t k = 1; k < times.size(); ++k) {
    if (times[k] < times[k - 1]) input.refuse("has times that go backwards, at key " + std::to_string(k));
    if (std::nextafter(static_cast<float>(times[k - 1]), INFINITY) == times[k] &&
        (k < 2 || times[k - 2] < times[k - 1]))
      times[k - 1] = times[k];
  }
}

}  // namespace

std::optional<Target> read_target(const JsonNode& channel, const JsonNode& root) {
  const JsonNode target = channel["target"];
  const std::string_view path = target["path"].text();
  if (const JsonNode pointer = target["extensions"][kPointerExtension]["pointer"]; pointer.exists())
    return pointed_at(pointer, root);
  const bool is_known = path == "translation" || path == "rotation" || path == "scale" || path == "weights";
  if (!is_known || !target["node"].exists()) return std::nullopt;
  return Target{"nodes", target["node"].index_into(root["nodes"]), std::string(path)};
}

Extras read_extras(const JsonNode& animation) {
  if (!animation["extras"].is_object()) return {};
  const JsonNode own = animation["extras"]["keyrail"];
  return {own["time_offset"].number_or(0), kExtrapolations.find(own["before"].text_or("")),
          kExtrapolations.find(own["after"].text_or("")), own["scalar"].is_true()};
}

TrackSpec read_sampler(const JsonNode& sampler, const Target& target, Accessors& accessors,
                       const Limits& limits) {
  const std::optional<Interpolation> scheme = kSchemes.find(sampler["interpolation"].text_or("LINEAR"));
  if (!scheme) sampler["interpolation"].refuse("is none of LINEAR, STEP and CUBICSPLINE");
  Elements times = accessors.read(sampler["input"]);
  if (times.width != 1) sampler["input"].refuse("must name an accessor of scalars");
  check_key_count(times.count, limits);
  join_nearest_times(times.numbers, sampler["input"]);

  const Elements output = accessors.read(sampler["output"]);
  const std::size_t rows = scheme == Interpolation::hermite ? 3 : 1;
  const std::size_t width = output.numbers.size() / (rows * times.count);
  const bool packs_weights = output.width == 1 && !required_width(target);
  if (width * rows * times.count != output.numbers.size() ||
      width != required_width(target).value_or(width) || (width != output.width && !packs_weights)) {
    sampler["output"].refuse("names an accessor of " + std::to_string(output.count) + " elements of " +
                             std::to_string(output.width) + ", which does not suit " +
                             std::to_string(times.count) + " keys of " + in_quotes(target.property));
  }
  if (width > limits.components) {
    throw Problem::in_body(
        "too_many_components", sampler.pointer(),
        "A channel has " + std::to_string(width) + " morph weights. Raise --max-components.");
  }

  TrackSpec spec{{.interpolation = *scheme}};
  const std::vector<double>& at = times.numbers;
  for (std::size_t k = 0; k < times.count; ++k) {
    const bool repeats = k > 0 && at[k - 1] == at[k];
    if (repeats && k + 1 < times.count && at[k + 1] == at[k]) continue;
    const auto row = [&](std::size_t i) {
      return std::span(output.numbers).subspan((rows * k + i) * width, width);
    };
    const std::size_t key = spec.add_key(at[k], row(rows / 2));
    if (repeats) spec.cut.set(key, true);
    if (rows == 1) continue;
    spec.in.set(key, row(0));
    spec.out.set(key, row(2));
  }
  return spec;
}

std::vector<std::optional<std::size_t>> read_parents(const JsonNode& nodes) {
  std::vector<std::optional<std::size_t>> parents(nodes.size());
  for (std::size_t node = 0; node < nodes.size(); ++node) {
    const JsonNode children = nodes.at(node)["children"];
    for (std::size_t i = 0; i < children.size(); ++i) {
      std::optional<std::size_t>& parent = parents[children.at(i).index_into(nodes)];
      if (parent && parent != node)
        children.at(i).refuse("gives a node a second parent, which may make a cycle");
      parent = node;
    }
  }
  // Each climb marks the nodes that it passes. One that meets its own mark has gone round.
  std::vector<std::optional<std::size_t>> marks(nodes.size());
  for (std::size_t start = 0; start < nodes.size(); ++start) {
    std::optional<std::size_t> node = start;
    for (; node && !marks[*node]; node = parents[*node]) marks[*node] = start;
    if (node && marks[*node] == start) nodes.at(*node).refuse("is its own ancestor: the nodes form a cycle");
  }
  return parents;
}

}  // namespace keyrail::gltf
