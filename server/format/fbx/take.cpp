#include "format/fbx/take.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>
#include <set>

#include "format/anim/keys.hpp"

namespace keyrail::fbx {
namespace {

/// A curve node's channels are "d|X", "d|Y" and "d|Z", or one that is named after the property.
std::size_t component_of(std::string_view channel) {
  if (channel.starts_with("d|")) channel.remove_prefix(2);
  if (channel == "Y") return 1;
  return channel == "Z" ? 2 : 0;
}

}  // namespace

bool uses_rotation_settings(const Object& node) {
  return node.number("RotationActive", 0) != 0 && node.number("RotationSpaceForLimitOnly", 0) == 0;
}

EulerOrder rotation_order(const Object& node) {
  constexpr std::array kOrders{EulerOrder::xyz, EulerOrder::xzy, EulerOrder::yzx,
                               EulerOrder::yxz, EulerOrder::zxy, EulerOrder::zyx};
  const double order = uses_rotation_settings(node) ? node.number("RotationOrder", 0) : 0;
  return kOrders[order >= 0 && order < static_cast<double>(kOrders.size()) ? static_cast<std::size_t>(order)
                                                                           : 0];
}

Take::Take(const Object* stack, Reading& reading) : reading_(reading) {
  if (stack == nullptr) return;
  span_.start = stack->number("LocalStart", 0) / reading.scene.ticks_per_second;
  span_.end = std::max(span_.start, stack->number("LocalStop", 0) / reading.scene.ticks_per_second);
  for (const Connection& source : stack->sources) {
    const Object& layer = *source.object;
    if (!layer.is("AnimationLayer") || layer.number("Mute", 0) != 0) continue;
    if (layer.number("Solo", 0) != 0)
      reading.warn("assumed", "A layer is set to solo, but all layers that are not muted were blended",
                   layer);
    add_layer(layer);
  }
}

void Take::add_layer(const Object& layer) {
  // An entry takes about as much memory as this many numbers.
  constexpr std::size_t kNumbersPerEntry = 16;
  reading_.spend(layer.sources.size());
  for (const Connection& source : layer.sources) {
    if (!source.object->is("AnimationCurveNode") || !source.property.empty()) continue;
    reading_.spend(kNumbersPerEntry * source.object->targets.size() + source.object->sources.size());
    for (const Connection& target : source.object->targets) {
      if (target.property.empty()) continue;
      const auto known = entries_.lower_bound({target.object, {}});
      if (known == entries_.end() || known->first.first != target.object) animated_.push_back(target.object);
      entries_[{target.object, target.property}].push_back({&layer, source.object});
    }
  }
}

Property Take::read_entry(const Entry& entry, std::string_view name, const Vec3& rest) {
  const Properties& own = entry.curve_node->own;
  const Vec3 defaults{own.number("d|X", own.number("d|" + std::string(name), rest.x)),
                      own.number("d|Y", rest.y), own.number("d|Z", rest.z)};
  Property property(defaults);
  reading_.spend(entry.curve_node->sources.size());
  for (const Connection& source : entry.curve_node->sources) {
    const std::size_t component = component_of(source.property);
    CurvePtr& curve = property.curves[component];
    if (source.object->is("AnimationCurve") && curve->times().empty())
      curve = std::make_shared<AnimCurve>(read_curve(*source.object, curve->at(0), reading_));
  }
  return property;
}

Property Take::blend(const Target& target, const std::vector<Entry>& entries, const Vec3& rest) {
  Property base(rest);
  std::vector<Layer> layers;
  for (const Entry& entry : entries) {
    // The lowest layer that has the property replaces its value, whatever its mode and weight. A weight is
    // never blended itself, which keeps layers from depending on each other in a circle.
    if (&entry == entries.data() || target.first->is("AnimationLayer")) {
      base = read_entry(entry, target.second, rest);
      continue;
    }
    Layer layer(*entry.layer, target.second);
    layer.value = read_entry(entry, target.second, layer.neutral_value().value_or(rest));
    layer.weight = property(*entry.layer, "Weight", Vec3(kFullWeight)).curves[0];
    if (layer.hides_those_below()) {
      base = std::move(layer.value);
      layers.clear();
    } else if (!layer.changes_nothing()) {
      layers.push_back(std::move(layer));
    }
  }
  const Range range(*target.first, target.second);
  if (layers.empty() && range.holds(base)) return base;

  CurveGroup group;
  base.add_to(group);
  for (Layer& layer : layers) {
    layer.value.add_to(group);
    group.push_back(&layer.weight);
  }
  const EulerAxes axes{rotation_order(*target.first)};
  const auto blended = [&](double time, Side side) {
    Vec3 value = base.at(time, side);
    for (const Layer& layer : layers) value = layer.over(value, axes, time, side);
    return to_vector(range.clamp(value));
  };
  if (std::ranges::all_of(group, [](const CurvePtr* curve) { return (*curve)->times().empty(); }))
    return Property(to_vec3(blended(0, Side::leaving)));
  const Span span = align(group, Dependence::general, *target.first);
  const Measure measure = target.second == kRotation ? Measure::angles : Measure::length;
  std::vector<AnimCurve> curves =
      anim::curves_of(anim::follow({blended, group, span, measure}, target.first->name, reading_));
  for (std::size_t i = 0; i < curves.size(); ++i)
    base.curves[i] = std::make_shared<AnimCurve>(std::move(curves[i]));
  return base;
}

bool Take::has_curves(const Object& object, std::string_view name) const {
  const auto found = entries_.find({&object, name});
  return found != entries_.end() && std::ranges::any_of(found->second, [](const Entry& entry) {
           return entry.curve_node->has_source("AnimationCurve");
         });
}

Property Take::property(const Object& object, std::string_view name, const Vec3& otherwise) {
  const Vec3 rest = object.vector(name, otherwise);
  const auto found = entries_.find({&object, name});
  if (found == entries_.end()) return Property(Range(object, name).clamp(rest));
  const Target& target = found->first;
  if (const auto known = read_.find(target); known != read_.end()) return known->second;
  used_.insert(target);
  try {
    return read_.emplace(target, blend(target, found->second, rest)).first->second;
  } catch (const Problem& problem) {
    // The watch on long work throws Problems too, and those are not about this curve.
    if (problem.code() != "bad_file" && problem.code() != "too_many_keys") throw;
    throw Problem(problem.status(), problem.code(),
                  "In the " + std::string(name) + " of " + in_quotes(object.name) + ": " + problem.what());
  }
}

Span Take::align(const CurveGroup& group, Dependence dependence, const Object& subject) {
  return anim::align(group, dependence, span_, subject.name, reading_);
}

void Take::forget(const Object& object) {
  auto next = read_.lower_bound({&object, {}});
  while (next != read_.end() && next->first.first == &object) next = read_.erase(next);
}

void Take::warn_of_unused() const {
  std::set<std::string_view> names;
  for (const auto& [target, entries] : entries_) {
    const bool is_weight = target.first->is("AnimationLayer");
    if (!is_weight && !used_.contains(target) && has_curves(*target.first, target.second))
      names.insert(target.second);
  }
  for (const std::string_view name : names)
    reading_.warn("dropped", "The animation of these properties was left out", readable_name(name));
}

}  // namespace keyrail::fbx
