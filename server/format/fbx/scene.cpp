#include "format/fbx/scene.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "curve/base/number_text.hpp"
#include "curve/base/work_watch.hpp"
#include "document/json/text.hpp"

namespace keyrail::fbx {
namespace {

using namespace std::string_view_literals;

constexpr std::array kReadClasses{"Model"sv,          "NodeAttribute"sv,  "Geometry"sv,
                                  "AnimationStack"sv, "AnimationLayer"sv, "AnimationCurveNode"sv,
                                  "AnimationCurve"sv, "Constraint"sv,     "Deformer"sv};

/// By TimeMode. The first is the default, and the one at kCustomTimeMode gives way to CustomFrameRate.
constexpr std::array<FrameRate, 19> kTimeModes{{{30},
                                                {120},
                                                {100},
                                                {60},
                                                {50},
                                                {48},
                                                {30},
                                                {30},
                                                {30000, 1001},
                                                {30000, 1001},
                                                {25},
                                                {24},
                                                {1000},
                                                {24000, 1001},
                                                {24},
                                                {96},
                                                {72},
                                                {60000, 1001},
                                                {120000, 1001}}};
constexpr int kCustomTimeMode = 14;

/// The binary encoding has "name\0\1Class", and the ASCII one "Class::name".
std::string object_name(std::string_view raw, Encoding encoding) {
  constexpr std::string_view kQuote = "&quot;";
  if (encoding != Encoding::text) return readable_name(raw.substr(0, raw.find("\0\1"sv)));
  const std::size_t colons = raw.find("::");
  std::string name = readable_name(raw.substr(colons == std::string_view::npos ? 0 : colons + 2));
  for (std::size_t at = name.find(kQuote); at != std::string::npos; at = name.find(kQuote))
    name.replace(at, kQuote.size(), 1, '"');
  return name;
}

/// From a creator such as "Blender (stable FBX IO) - 3.4.1 - 4.37.1".
std::optional<BlenderVersion> blender_version(std::string_view creator) {
  if (!creator.starts_with("Blender")) return std::nullopt;
  const auto take_number = [&] {
    constexpr std::string_view kDigits = "0123456789";
    constexpr std::size_t kMostDigits = 4;
    creator.remove_prefix(std::min(creator.size(), creator.find_first_of(kDigits)));
    const std::string_view digits =
        creator.substr(0, std::min(kMostDigits, creator.find_first_not_of(kDigits)));
    creator.remove_prefix(digits.size());
    return static_cast<int>(parse_integer(digits).value_or(0));
  };
  return BlenderVersion{take_number(), take_number()};
}

FrameRate frame_rate(const Properties& settings) {
  const double mode = settings.number("TimeMode", 0);
  if (mode == kCustomTimeMode)
    return FrameRate::from_number(settings.number("CustomFrameRate", 0)).value_or(FrameRate{});
  return kTimeModes[mode >= 0 && mode < static_cast<double>(kTimeModes.size())
                        ? static_cast<std::size_t>(mode)
                        : 0];
}

void connect(const Record& connection, const std::map<std::int64_t, Object*>& by_id) {
  const std::vector<Value> values = connection.values();
  if (values.size() < 3 || (values[0].text != "OO" && values[0].text != "OP")) return;
  const auto source = by_id.find(values[1].integer);
  const auto target = by_id.find(values[2].integer);
  if (source == by_id.end() || target == by_id.end()) return;
  Object& from = *source->second;
  Object& to = *target->second;
  const std::string_view property = values[0].text == "OP" && values.size() > 3 ? values[3].text : "";
  from.targets.push_back({&to, property});
  to.sources.push_back({&from, property});
  if (property.empty() && from.is("Model") && to.is("Model") && from.parent == nullptr) from.parent = &to;
}

}  // namespace

Properties::Properties(const Record& owner) {
  constexpr std::size_t kFirstNumber = 4;
  for (const Record* record : owner["Properties70"].children()) {
    WorkWatch::step();
    const std::vector<Value> values = record->values();
    if (values.size() <= kFirstNumber || !values[kFirstNumber].is_number) continue;
    Vec3 numbers(0);
    for (std::size_t i = 0; i < 3 && kFirstNumber + i < values.size(); ++i)
      numbers[static_cast<int>(i)] = values[kFirstNumber + i].number;
    sorted_.emplace_back(values.front().text, numbers);
  }
  // Of two with one name, the later counts.
  std::ranges::reverse(sorted_);
  std::ranges::stable_sort(sorted_, {}, [](const auto& entry) { return entry.first; });
}

std::optional<Vec3> Properties::find(std::string_view name) const {
  const auto found =
      std::ranges::lower_bound(sorted_, name, {}, [](const auto& entry) { return entry.first; });
  if (found == sorted_.end() || found->first != name) return std::nullopt;
  if (!to_vector(found->second).is_finite()) refuse_damaged("a property holds NaN or infinity");
  return found->second;
}

double Properties::number(std::string_view name, double otherwise) const {
  return find(name).value_or(Vec3(otherwise)).x;
}

Vec3 Object::vector(std::string_view property, const Vec3& otherwise) const {
  if (const std::optional<Vec3> value = own.find(property)) return *value;
  return defaults != nullptr ? defaults->find(property).value_or(otherwise) : otherwise;
}

double Object::number(std::string_view property, double otherwise) const {
  return vector(property, Vec3(otherwise)).x;
}

bool Object::has_source(std::string_view kind) const {
  return std::ranges::any_of(sources, [&](const Connection& source) {
    WorkWatch::step();
    return source.object->is(kind);
  });
}

const Object* Object::source(std::string_view kind, std::string_view property) const {
  for (const Connection& connection : sources) {
    WorkWatch::step();
    if (connection.property == property && connection.object->is(kind)) return connection.object;
  }
  return nullptr;
}

Scene::Scene(const Record& root) {
  read_header(root);
  // An ASCII file that is cut between two sections is still well-formed.
  if (!root["Objects"].exists() || !root["Connections"].exists())
    refuse_damaged("it lacks its Objects or its Connections, so it may be cut off");
  read_objects(root);
  refuse_cycles();
}

void Scene::read_header(const Record& root) {
  constexpr std::int64_t kFirstHeaderWithTimeCodes = 1004;
  constexpr std::int64_t kOldTimeCodes = 127;
  constexpr double kNewTicksPerSecond = 141'120'000;
  constexpr double kCentimetresPerMetre = 100;
  const Record& header = root["FBXHeaderExtension"];
  const Value stated = header["FBXVersion"].value();
  // A binary file's version was checked before its records were read.
  if (root.encoding == Encoding::text && stated.is_number) check_version(stated.integer);
  version = stated.integer;
  blender = blender_version(header["Creator"].value().text);
  const Value time_codes = header["OtherFlags"]["TCDefinition"].value();
  if (header["FBXHeaderVersion"].value().integer >= kFirstHeaderWithTimeCodes && time_codes.is_number &&
      time_codes.integer != kOldTimeCodes)
    ticks_per_second = kNewTicksPerSecond;
  settings = Properties(root["GlobalSettings"]);
  metres_per_unit = settings.number("UnitScaleFactor", 1) / kCentimetresPerMetre;
  if (!(metres_per_unit > 0)) refuse_damaged("its UnitScaleFactor is not positive");
  rate = frame_rate(settings);
}

void Scene::read_objects(const Record& root) {
  std::map<std::string_view, const Properties*> defaults;
  for (const Record* type : root["Definitions"].children()) {
    const std::string_view kind = type->value().text;
    for (const Record* child : type->children()) {
      // The attributes' template is that of the first attribute in the scene, which may be a light.
      if (child->name == "PropertyTemplate" &&
          (kind != "NodeAttribute" || child->value().text.ends_with("Camera")))
        defaults[kind] = &templates_.emplace_back(*child);
    }
  }
  std::map<std::int64_t, Object*> by_id;
  for (const Record* record : root["Objects"].children()) {
    WorkWatch::step();
    if (std::ranges::find(kReadClasses, record->name) == kReadClasses.end()) continue;
    const std::vector<Value> values = record->values();
    if (values.size() < 3 || !values[0].is_number)
      refuse_damaged("a " + std::string(record->name) + " lacks its id, its name or its subclass");
    objects.push_back({record, values[2].text, object_name(values[1].text, record->encoding),
                       Properties(*record), defaults[record->name]});
    // The id 0 stands for the scene's root.
    if (values[0].integer == 0 || by_id.emplace(values[0].integer, &objects.back()).second) continue;
    objects.pop_back();
    has_repeated_ids = true;
  }
  for (const Record* connection : root["Connections"].children()) {
    WorkWatch::step();
    connect(*connection, by_id);
  }
}

void Scene::refuse_cycles() const {
  // Each climb marks the models that it passes. One that meets its own mark has gone round.
  std::map<const Object*, const Object*> marks;
  for (const Object& start : objects) {
    for (const Object* model = start.parent; model != nullptr; model = model->parent) {
      WorkWatch::step();
      const auto [mark, is_new] = marks.emplace(model, &start);
      if (is_new) continue;
      if (mark->second == &start)
        refuse_damaged("the node " + in_quotes(model->name) + " is its own ancestor");
      break;
    }
  }
}

std::string readable_name(std::string_view raw) {
  // A name goes into every document that it belongs to, so it must not be as long as the file.
  constexpr std::size_t kLongestName = 256;
  std::string name;
  while (!raw.empty() && name.size() < kLongestName) {
    const std::size_t length = utf8_length(raw);
    if (length == 0) append_utf8(name, static_cast<unsigned char>(raw.front()));
    name += raw.substr(0, length);
    raw.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return name;
}

int time_mode_of(FrameRate rate) {
  // Of two modes with one rate, this finds the one that counts time without dropping frames.
  constexpr std::array kWrittenModes{1, 2, 3, 4, 5, 6, 9, 10, 11, 12, 13, 15, 16, 17};
  for (const int mode : kWrittenModes) {
    if (kTimeModes[static_cast<std::size_t>(mode)].fps() == rate.fps()) return mode;
  }
  return kCustomTimeMode;
}

}  // namespace keyrail::fbx
