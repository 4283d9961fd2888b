#include "format/fbx/scene_writer.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <deque>
#include <span>
#include <utility>

#include "curve/base/work_watch.hpp"
#include "format/fbx/key_flags.hpp"
#include "format/fbx/scene.hpp"

namespace keyrail::fbx {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view kCreator = "Keyrail";
/// What Maya calls its take. Unity names the clip after it.
constexpr std::string_view kTakeName = "Take 001";
/// A curve cannot have two keys at one time, so the one before a cut comes this many ticks early: 1
/// microsecond.
constexpr std::int64_t kTicksBeforeCut = 46'186;

enum class Id : std::uint16_t { root = 0, document = 1000, node, attribute, stack, layer, first_free };

Field field(Id id) { return static_cast<std::int64_t>(id); }
std::int64_t ticks(double seconds) { return std::llround(seconds * kTicksPerSecond); }

std::string object_name(std::string_view name, std::string_view kind) {
  std::string text(name);
  std::ranges::replace_if(text, [](unsigned char c) { return c < ' '; }, ' ');
  return text.append("\0\1"sv).append(kind);
}

/// One component of a track, as the arrays of an AnimationCurve.
struct CurveArrays {
  std::vector<std::int64_t> times;
  std::vector<float> values;
  std::vector<std::int32_t> flags;
  std::vector<float> data;
  std::vector<std::int32_t> counts;

  CurveArrays(const TrackSpec& spec, std::size_t component) {
    for (std::size_t key = 0; key < spec.keys(); ++key) {
      WorkWatch::step();
      const bool is_last = key + 1 == spec.keys();
      const bool precedes_cut = !is_last && spec.cut[key + 1];
      std::int64_t time = ticks(spec.times[key]) - (precedes_cut ? kTicksBeforeCut : 0);
      if (!times.empty()) time = std::max(time, times.back() + 1);
      times.push_back(time);
      values.push_back(static_cast<float>(spec.value(key)[component]));
      const Interpolation scheme = precedes_cut ? Interpolation::step : spec.scheme(key);
      if (scheme == Interpolation::hermite) {
        const auto slope = [&](std::span<const double> row) {
          return row.empty() ? 0 : static_cast<float>(row[component]);
        };
        add_attribute(kCubicKey | kUserTangent | kBrokenTangent, slope(spec.out[key]),
                      slope(spec.in[key + 1]));
      } else {
        add_attribute(scheme == Interpolation::step ? kConstantKey : kLinearKey | kAutoTangent, 0, 0);
      }
    }
  }

  void add_attribute(std::uint32_t own_flags, float out, float next_in) {
    const std::array own{out, next_in, std::bit_cast<float>(kPlainWeightSteps << 16U | kPlainWeightSteps),
                         0.0F};
    if (!flags.empty() && std::cmp_equal(flags.back(), own_flags) &&
        std::ranges::equal(own, std::span(data).last(own.size()))) {
      ++counts.back();
      return;
    }
    flags.push_back(static_cast<std::int32_t>(own_flags));
    data.insert(data.end(), own.begin(), own.end());
    counts.push_back(1);
  }
};

class SceneWriter {
 public:
  explicit SceneWriter(const OutputScene& scene)
      : scene_(scene),
        start_(ticks(scene.node.front().keys.times.front())),
        stop_(ticks(scene.node.front().keys.times.back())) {}

  std::string run() && {
    write_header();
    write_settings();
    write_documents();
    write_definitions();
    out_.open("Objects");
    write_attribute();
    write_node();
    write_animation();
    out_.close();
    out_.open("Connections");
    for (const std::vector<Field>& connection : connections_) out_.add("C", connection);
    out_.close();
    write_takes();
    return std::move(out_).finish();
  }

 private:
  [[nodiscard]] std::string_view subclass() const { return scene_.camera.empty() ? "Null" : "Camera"; }

  void add_integer(std::string_view name, std::int32_t value) {
    out_.add("P", {name, "int"sv, "Integer"sv, ""sv, value});
  }
  void add_time(std::string_view name, std::int64_t value) {
    out_.add("P", {name, "KTime"sv, "Time"sv, ""sv, value});
  }
  /// An integer is a choice.
  void add_fixed(std::string_view name, const Field& value) {
    const bool is_real = std::holds_alternative<double>(value);
    out_.add("P", {name, is_real ? "double"sv : "enum"sv, is_real ? "Number"sv : ""sv, ""sv, value});
  }

  void write_header() {
    constexpr std::array<std::pair<std::string_view, std::int32_t>, 8> kStamp{{{"Version", 1000},
                                                                               {"Year", 1970},
                                                                               {"Month", 1},
                                                                               {"Day", 1},
                                                                               {"Hour", 10},
                                                                               {"Minute", 0},
                                                                               {"Second", 0},
                                                                               {"Millisecond", 0}}};
    out_.open("FBXHeaderExtension");
    out_.add("FBXHeaderVersion", {1003});
    out_.add("FBXVersion", {kWrittenVersion});
    out_.add("EncryptionType", {0});
    out_.open("CreationTimeStamp");
    for (const auto& [name, value] : kStamp) out_.add(name, {value});
    out_.close();
    out_.add("Creator", {kCreator});
    out_.close();
    out_.add_identity();
    out_.add("Creator", {kCreator});
  }

  void write_settings() {
    constexpr std::array<std::pair<std::string_view, std::int32_t>, 4> kAxes{
        {{"UpAxis", 1}, {"FrontAxis", 2}, {"CoordAxis", 0}, {"OriginalUpAxis", 1}}};
    out_.open("GlobalSettings");
    out_.add("Version", {1000});
    out_.open("Properties70");
    for (const auto& [name, axis] : kAxes) {
      add_integer(name, axis);
      add_integer(std::string(name) + "Sign", 1);
    }
    add_fixed("UnitScaleFactor", scene_.centimetres_per_unit);
    add_fixed("OriginalUnitScaleFactor", scene_.centimetres_per_unit);
    add_fixed("TimeMode", time_mode_of(scene_.rate));
    add_time("TimeSpanStart", start_);
    add_time("TimeSpanStop", stop_);
    add_fixed("CustomFrameRate", scene_.rate.fps());
    out_.close();
    out_.close();
  }

  void write_documents() {
    out_.open("Documents");
    out_.add("Count", {1});
    out_.open("Document", {field(Id::document), ""sv, "Scene"sv});
    out_.open("Properties70");
    out_.add("P", {"SourceObject"sv, "object"sv, ""sv, ""sv});
    out_.add("P", {"ActiveAnimStackName"sv, "KString"sv, ""sv, ""sv, kTakeName});
    out_.close();
    out_.add("RootNode", {field(Id::root)});
    out_.close();
    out_.close();
    out_.open("References");
    out_.close();
  }

  void write_definitions() {
    const auto nodes = static_cast<std::int32_t>(scene_.node.size());
    const auto lenses = static_cast<std::int32_t>(scene_.lens.size());
    const std::array<std::pair<std::string_view, std::int32_t>, 7> counts{
        {{"GlobalSettings", 1},
         {"NodeAttribute", 1},
         {"Model", 1},
         {"AnimationStack", 1},
         {"AnimationLayer", 1},
         {"AnimationCurveNode", nodes + lenses},
         {"AnimationCurve", 3 * nodes + lenses}}};
    std::int32_t total = 0;
    for (const auto& [kind, count] : counts) total += count;
    out_.open("Definitions");
    out_.add("Version", {100});
    out_.add("Count", {total});
    for (const auto& [kind, count] : counts) {
      out_.open("ObjectType", {kind});
      out_.add("Count", {count});
      out_.close();
    }
    out_.close();
  }

  /// With the value of its first key. The flags say that it can be animated, and is.
  void add_animated(const AnimatedProperty& property, std::string_view type) {
    std::vector<Field> fields{property.name, type, ""sv, "A+"sv};
    for (const double value : property.keys.value(0)) fields.emplace_back(value);
    out_.add("P", fields);
  }

  void write_attribute() {
    out_.open("NodeAttribute", {field(Id::attribute), object_name(scene_.name, "NodeAttribute"), subclass()});
    out_.open("Properties70");
    for (const FixedProperty& property : scene_.camera) add_fixed(property.name, property.value);
    for (const AnimatedProperty& property : scene_.lens) add_animated(property, "Number");
    out_.close();
    out_.add("TypeFlags", {subclass()});
    if (!scene_.camera.empty()) out_.add("GeometryVersion", {124});
    out_.close();
    connections_.push_back({"OO"sv, field(Id::attribute), field(Id::node)});
  }

  void write_node() {
    out_.open("Model", {field(Id::node), object_name(scene_.name, "Model"), subclass()});
    out_.add("Version", {232});
    out_.open("Properties70");
    add_fixed("InheritType", 1);
    add_integer("DefaultAttributeIndex", 0);
    for (const AnimatedProperty& property : scene_.node) add_animated(property, property.name);
    out_.close();
    out_.add("Shading", {true});
    out_.add("Culling", {"CullingOff"sv});
    out_.close();
    connections_.push_back({"OO"sv, field(Id::node), field(Id::root)});
  }

  void write_animation() {
    out_.open("AnimationStack", {field(Id::stack), object_name(kTakeName, "AnimStack"), ""sv});
    out_.open("Properties70");
    add_time("LocalStart", start_);
    add_time("LocalStop", stop_);
    add_time("ReferenceStart", start_);
    add_time("ReferenceStop", stop_);
    out_.close();
    out_.close();
    out_.open("AnimationLayer", {field(Id::layer), object_name("BaseLayer", "AnimLayer"), ""sv});
    out_.close();
    connections_.push_back({"OO"sv, field(Id::layer), field(Id::stack)});
    for (const AnimatedProperty& property : scene_.node) {
      // The curve nodes of "Lcl Translation" and its like are called T, R and S.
      write_curves(property, Id::node, property.name.substr(property.name.find(' ') + 1, 1),
                   {"d|X", "d|Y", "d|Z"});
    }
    for (const AnimatedProperty& property : scene_.lens)
      write_curves(property, Id::attribute, property.name,
                   {channels_.emplace_back("d|").append(property.name)});
  }

  void write_curves(const AnimatedProperty& property, Id owner, std::string_view name,
                    const std::vector<std::string_view>& channels) {
    const std::int64_t curve_node = next_id_++;
    out_.open("AnimationCurveNode", {curve_node, object_name(name, "AnimCurveNode"), ""sv});
    out_.open("Properties70");
    for (std::size_t i = 0; i < channels.size(); ++i)
      out_.add("P", {channels[i], "Number"sv, ""sv, "A"sv, property.keys.value(0)[i]});
    out_.close();
    out_.close();
    connections_.push_back({"OO"sv, curve_node, field(Id::layer)});
    connections_.push_back({"OP"sv, curve_node, field(owner), property.name});
    for (std::size_t i = 0; i < channels.size(); ++i) {
      const std::int64_t id = next_id_++;
      const CurveArrays curve(property.keys, i);
      out_.open("AnimationCurve", {id, object_name("", "AnimCurve"), ""sv});
      out_.add("Default", {property.keys.value(0)[i]});
      out_.add("KeyVer", {4008});
      out_.add_array("KeyTime", curve.times);
      out_.add_array("KeyValueFloat", curve.values);
      out_.add_array("KeyAttrFlags", curve.flags);
      out_.add_array("KeyAttrDataFloat", curve.data);
      out_.add_array("KeyAttrRefCount", curve.counts);
      out_.close();
      connections_.push_back({"OP"sv, id, curve_node, channels[i]});
    }
  }

  void write_takes() {
    out_.open("Takes");
    out_.add("Current", {kTakeName});
    out_.open("Take", {kTakeName});
    out_.add("FileName", {"Take_001.tak"sv});
    out_.add("LocalTime", {start_, stop_});
    out_.add("ReferenceTime", {start_, stop_});
    out_.close();
    out_.close();
  }

  const OutputScene& scene_;
  std::int64_t start_;
  std::int64_t stop_;
  RecordWriter out_;
  std::int64_t next_id_ = static_cast<std::int64_t>(Id::first_free);
  std::deque<std::string> channels_;  ///< Keeps the names that connections_ point to.
  std::vector<std::vector<Field>> connections_;
};

}  // namespace

std::string write_scene(const OutputScene& scene) { return SceneWriter(scene).run(); }

}  // namespace keyrail::fbx
