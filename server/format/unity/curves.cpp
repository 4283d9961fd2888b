// A clip's lists of curves.

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <memory>
#include <set>
#include <span>
#include <utility>

#include "curve/base/number_text.hpp"
#include "format/unity/clip.hpp"

namespace keyrail::unity {
namespace {

using anim::AnimCurve;

constexpr std::string_view kComponents = "xyzw";
constexpr double kInfinity = std::numeric_limits<double>::infinity();

struct CurveList {
  std::string_view member;
  std::string_view property;  ///< Empty where each curve names its attribute.
  std::size_t size;
};

constexpr auto kPlayedLists = std::to_array<CurveList>({{"m_PositionCurves", "position", 3},
                                                        {"m_RotationCurves", "rotation", 4},
                                                        {"m_EulerCurves", "rotation", 3},
                                                        {"m_ScaleCurves", "scale", 3},
                                                        {"m_FloatCurves", "", 1}});
constexpr CurveList kEditorList{"m_EditorCurves", "", 1};

/// The editor's names for a Transform's properties. It has a curve for each component: "m_LocalPosition.x".
constexpr auto kEditorProperties = std::to_array<CurveList>({{"m_LocalPosition", "position", 3},
                                                             {"m_LocalRotation", "rotation", 4},
                                                             {"localEulerAnglesRaw", "rotation", 3},
                                                             {"localEulerAnglesBaked", "rotation", 3},
                                                             {"localEulerAngles", "rotation", 3},
                                                             {"m_LocalScale", "scale", 3}});

struct Keyframe {
  using Row = std::array<double, 4>;
  static constexpr double kMissing = std::numeric_limits<double>::quiet_NaN();
  static constexpr double kThird = anim::kPlainWeight;

  double time = kMissing;
  Row value{kMissing, kMissing, kMissing, kMissing};
  Row in_slope{};
  Row out_slope{};
  Row in_weight{kThird, kThird, kThird, kThird};
  Row out_weight{kThird, kThird, kThird, kThird};
  bool weighs_in = false;
  bool weighs_out = false;

  /// Null if the field is not one of these.
  Row* row(std::string_view field) {
    if (field == "value") return &value;
    if (field == "inSlope") return &in_slope;
    if (field == "outSlope") return &out_slope;
    if (field == "inWeight") return &in_weight;
    return field == "outWeight" ? &out_weight : nullptr;
  }
};

double read_number(const std::string& text, std::size_t line) {
  if (const std::optional<double> number = parse_number(text)) return *number;
  // Only steps have these, and a step is the same for either sign. Exporters in C# write the symbol.
  const std::string_view size =
      std::string_view(text).substr(text.starts_with('-') || text.starts_with('+') ? 1 : 0);
  if (size == "Infinity" || size == "inf" || size == ".inf" || size == "\u221E") return kInfinity;
  refuse_line(line, in_quotes(text) + " is not a number. Correct it, or save the clip again from Unity.");
}

/// A file has its own numbers for wrap modes, which are not those of the WrapMode in scripts.
Extrapolation read_infinity(double number) {
  if (number == 0) return Extrapolation::ping_pong;
  return number == 1 ? Extrapolation::loop : Extrapolation::hold;
}

EulerOrder read_order(double number) {
  using enum EulerOrder;
  constexpr std::array kOrders{xyz, xzy, yzx, yxz, zxy, zyx};
  return number >= 0 && number < static_cast<double>(kOrders.size())
             ? kOrders[static_cast<std::size_t>(number)]
             : zxy;
}

double weight_of(bool counts, double weight) {
  // A third, as a 32-bit float prints, needs no weight.
  constexpr double kRounding = 1e-7;
  return counts && std::abs(weight - anim::kPlainWeight) > kRounding ? std::clamp(weight, 0.0, 1.0)
                                                                     : anim::kPlainWeight;
}

AnimCurve component_of(const std::vector<Keyframe>& keys, std::size_t c) {
  AnimCurve curve;
  curve.add(keys.front().time, keys.front().value[c]);
  for (std::size_t i = 1; i < keys.size(); ++i) {
    const Keyframe& from = keys[i - 1];
    const Keyframe& to = keys[i];
    if (std::isinf(from.out_slope[c]) || std::isinf(to.in_slope[c])) {
      curve.add(to.time, from.value[c]);
      curve.add(to.time, to.value[c]);
    } else {
      curve.add(
          to.time, to.value[c],
          anim::Handles{from.out_slope[c], to.in_slope[c], weight_of(from.weighs_out, from.out_weight[c]),
                        weight_of(to.weighs_in, to.in_weight[c])});
    }
  }
  return curve;
}

/// Reads one list. A key's number is at a path such as: the list, -, curve, m_Curve, -, inSlope, x.
class ListReader {
 public:
  ListReader(const CurveList& list, anim::Reading& reading, std::vector<Property>& properties)
      : list_(list), reading_(reading), properties_(properties) {}

  void read(const Clip& clip) {
    clip.walk(list_.member,
              {[this](const YamlPath& path, const std::string& value, std::size_t line) {
                 scalar(path, value, line);
               },
               [this](const YamlPath& path, std::size_t line) { mapping(path, line); }},
              reading_);
  }

 private:
  static constexpr std::size_t kEntryDepth = 2;
  static constexpr std::size_t kKeyDepth = 5;

  static bool is_in_key(const YamlPath& path) { return path.size() >= kKeyDepth && path[3] == "m_Curve"; }

  void scalar(const YamlPath& path, const std::string& value, std::size_t line) {
    // A name goes into the document and its warnings, so it must not be as long as the file.
    constexpr std::size_t kLongestName = 1024;
    if (path.size() > kKeyDepth && is_in_key(path)) {
      key_field(path, value, line);
    } else if (path.size() == kEntryDepth + 1) {
      if (path.back() == "path") entry_.path = value.substr(0, kLongestName);
      if (path.back() == "attribute") entry_.name = value.substr(0, kLongestName);
    } else if (path.size() == kEntryDepth + 2) {
      if (path.back() == "m_PreInfinity") before_ = read_infinity(read_number(value, line));
      if (path.back() == "m_PostInfinity") after_ = read_infinity(read_number(value, line));
      if (path.back() == "m_RotationOrder") entry_.order = read_order(read_number(value, line));
    }
  }

  void key_field(const YamlPath& path, const std::string& value, std::size_t line) {
    const std::string_view field = path[kKeyDepth];
    if (Keyframe::Row* row = key_.row(field)) {
      const std::size_t component = path.size() == kKeyDepth + 1 ? 0 : kComponents.find(path.back());
      if (component < row->size()) (*row)[component] = read_number(value, line);
    } else if (field == "time") {
      key_.time = read_number(value, line);
    } else if (field == "weightedMode") {
      const double mode = read_number(value, line);
      key_.weighs_in = mode == 1 || mode == 3;
      key_.weighs_out = mode == 2 || mode == 3;
    }
  }

  void mapping(const YamlPath& path, std::size_t line) {
    if (path.size() == kKeyDepth && is_in_key(path)) finish_key(line);
    if (path.size() == kEntryDepth) finish_entry();
  }

  void finish_key(std::size_t line) {
    const auto is_finite = [](double number) { return std::isfinite(number); };
    if (!is_finite(key_.time) || !std::ranges::all_of(std::span(key_.value).first(list_.size), is_finite)) {
      refuse_line(line,
                  "The key that ends here lacks a finite time or value. The file may be cut off: save or "
                  "send it again.");
    }
    reading_.check_keys(keys_.size() + 1);
    keys_.push_back(std::exchange(key_, {}));
  }

  void finish_entry() {
    if (!list_.property.empty()) entry_.name = list_.property;
    entry_.is_rotation = list_.property == "rotation";
    std::ranges::stable_sort(keys_, {}, &Keyframe::time);
    for (std::size_t c = 0; c < list_.size && !keys_.empty(); ++c) {
      AnimCurve curve = component_of(keys_, c);
      curve.before.mode = before_;
      curve.after.mode = after_;
      entry_.curves.push_back(std::make_shared<AnimCurve>(std::move(curve)));
    }
    // A property takes about as much memory as this many numbers.
    constexpr std::size_t kNumbersPerProperty = 128;
    if (!keys_.empty()) {
      reading_.spend(kNumbersPerProperty);
      properties_.push_back(std::move(entry_));
    }
    entry_ = {};
    keys_.clear();
    before_ = after_ = Extrapolation::hold;
  }

  const CurveList& list_;
  anim::Reading& reading_;
  std::vector<Property>& properties_;
  Property entry_;
  std::vector<Keyframe> keys_;
  Keyframe key_;
  Extrapolation before_ = Extrapolation::hold;
  Extrapolation after_ = Extrapolation::hold;
};

/// The editor's curves, with those of a Transform's property joined into one if all its components have one.
std::vector<Property> read_editor_properties(const Clip& clip, anim::Reading& reading) {
  std::vector<Property> singles;
  ListReader(kEditorList, reading, singles).read(clip);
  std::map<std::pair<std::string, std::string>, Property*> by_name;
  for (Property& single : singles) by_name.try_emplace({single.path, single.name}, &single);
  for (Property& single : singles) {
    if (!single.name.ends_with(".x")) continue;
    const std::string stem = single.name.substr(0, single.name.size() - 1);
    const auto* kind = std::ranges::find(kEditorProperties, std::string_view(stem).substr(0, stem.size() - 1),
                                         &CurveList::member);
    if (kind == kEditorProperties.end()) continue;
    std::vector<Property*> others;
    for (const char component : kComponents.substr(1, kind->size - 1)) {
      const auto found = by_name.find({single.path, stem + component});
      if (found != by_name.end() && !found->second->curves.empty()) others.push_back(found->second);
    }
    if (others.size() + 1 != kind->size) continue;
    for (Property* other : others) single.curves.push_back(std::exchange(other->curves, {}).front());
    single.name = kind->property;
    single.is_rotation = kind->property == "rotation";
  }
  std::erase_if(singles, [](const Property& single) { return single.curves.empty(); });
  return singles;
}

/// Compressed rotations are packed into bits, and rounded. The editor's curves hold what they were made from.
void add_compressed_rotations(const Clip& clip, std::vector<Property> editor, anim::Reading& reading,
                              std::vector<Property>& properties) {
  std::set<std::string> paths;
  const auto scalar = [&](const YamlPath& path, const std::string& value, std::size_t /*line*/) {
    if (path.size() == 3 && path.back() == "m_Path") paths.insert(value);
  };
  clip.walk("m_CompressedRotationCurves", {scalar, [](const YamlPath&, std::size_t) {}}, reading);
  for (const Property& property : properties) {
    if (property.is_rotation) paths.erase(property.path);
  }
  for (Property& property : editor) {
    if (property.is_rotation && paths.erase(property.path) > 0) properties.push_back(std::move(property));
  }
  for (const std::string& path : paths) {
    reading.warn(
        "dropped",
        "Compressed rotations that have no editor curves were left out. Set the model's Anim. Compression "
        "to Off, and duplicate the clip again",
        path);
  }
}

}  // namespace

std::vector<Property> read_properties(const Clip& clip, anim::Reading& reading) {
  std::vector<Property> properties;
  for (const CurveList& list : kPlayedLists) ListReader(list, reading, properties).read(clip);
  if (properties.empty()) {
    properties = read_editor_properties(clip, reading);
    add_compressed_rotations(clip, {}, reading, properties);
  } else if (clip.has_items("m_CompressedRotationCurves")) {
    add_compressed_rotations(clip, read_editor_properties(clip, reading), reading, properties);
  }
  return properties;
}

}  // namespace keyrail::unity
