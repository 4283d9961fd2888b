#include "format/usda/stage.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "curve/base/work_watch.hpp"

namespace keyrail::usda {
namespace {

/// A name goes into every document and warning that it belongs to, so it must not be as long as the file.
constexpr std::size_t kLongestName = 256;

/// Metadata that brings in opinions from another file or prim.
struct Arc {
  std::string_view key;
  std::string_view warning;
};

constexpr std::string_view kReferences =
    "References and payloads are not opened, so what they add is missing. Flatten the stage with 'usdcat "
    "--flatten'";
constexpr std::string_view kInherits =
    "What prims inherit or specialize is not read. Flatten the stage with 'usdcat --flatten'";
constexpr std::string_view kVariants =
    "Variants are not read. Flatten the stage with 'usdcat --flatten' to get the selected ones";
constexpr auto kArcs = std::to_array<Arc>({
    {"references", kReferences},
    {"payload", kReferences},
    {"inherits", kInherits},
    {"specializes", kInherits},
    {"variants", kVariants},
    {"subLayers",
     "Sublayers are not opened, so what they add is missing. Flatten the stage with 'usdcat --flatten'"},
    {"relocates", "Prims were not relocated. Flatten the stage with 'usdcat --flatten'"},
    {"clips", "Value clips are not opened, so their animation is missing. Merge them with 'usdstitch'"},
    {"clipAssetPaths",
     "Value clips are not opened, so their animation is missing. Merge them with 'usdstitch'"},
});

/// The words that may come before a property's type.
constexpr auto kQualifiers = std::to_array<std::string_view>(
    {"custom", "uniform", "varying", "config", "add", "append", "prepend", "delete", "reorder"});

bool is_specifier(std::string_view word) { return word == "def" || word == "over" || word == "class"; }

class Parser {
 public:
  explicit Parser(Stage& stage) : stage_(stage), reading_(stage.reading), in_(stage.scan(stage.text)) {}

  void run() {
    read_stage_metadata();
    while (in_.peek() != '\0') {
      if (in_.take(';')) continue;
      const std::string_view word = in_.word();
      if (word == "reorder") {
        in_.word();
        in_.expect('=');
        in_.value();
      } else if (is_specifier(word)) {
        read_prim(word, stage_.root, 1);
      } else {
        in_.refuse("Expected def, over or class, but found " + in_quotes(word) +
                   ". Correct it, or export the file again.");
      }
    }
  }

 private:
  /// Reads the brackets, if there are any, and calls `found(key, value)` for each `key = value` in them.
  template <class Found>
  void read_metadata(const Found& found) {
    if (!in_.take('(')) return;
    std::string_view previous;
    while (!in_.take(')')) {
      if (in_.peek() == '\0') in_.expect(')');
      if (in_.take('='))
        found(previous, in_.value());
      else
        previous = in_.value();
    }
  }

  /// Returns whether the metadata is such an arc.
  bool warn_of_arc(std::string_view key, std::string_view value, const Prim& prim) {
    const auto* arc = std::ranges::find(kArcs, key, &Arc::key);
    if (arc == kArcs.end() || value == "None" || is_empty(value)) return false;
    stage_.has_composition = true;
    if (prim.parent == nullptr) {
      reading_.warn("dropped", arc->warning);
    } else {
      reading_.warn("dropped", arc->warning, prim.name);
    }
    return true;
  }

  [[nodiscard]] bool is_empty(std::string_view value) const {
    Scanner scanner = stage_.scan(value);
    return (scanner.take('[') && scanner.take(']')) ||
           (value.starts_with('{') && scanner.take('{') && scanner.take('}'));
  }

  [[nodiscard]] double read_scale(std::string_view key, std::string_view value) const {
    constexpr double kLargestScale = 1e20;
    Scanner scanner = stage_.scan(value);
    const double number = scanner.number();
    if (number < 1 / kLargestScale || number > kLargestScale)
      scanner.refuse(std::string(key) + " must be from 1e-20 to 1e20. Correct or remove it.");
    return number;
  }

  void read_up_axis(std::string_view value) {
    const std::string_view axis = stage_.scan(value).string();
    if (axis == "Z") stage_.space = Space::blender;
    if (axis != "Z" && axis != "Y")
      reading_.warn("assumed", "The upAxis is neither Y nor Z, and was taken as Y");
  }

  void read_stage_metadata() {
    std::optional<double> codes_per_second;
    std::optional<double> start;
    std::optional<double> end;
    read_metadata([&](std::string_view key, std::string_view value) {
      if (key == "metersPerUnit") stage_.metres_per_unit = read_scale(key, value);
      if (key == "timeCodesPerSecond") codes_per_second = read_scale(key, value);
      if (key == "framesPerSecond") stage_.frames_per_second = read_scale(key, value);
      if (key == "startTimeCode" || key == "startFrame") start = stage_.scan(value).time_code();
      if (key == "endTimeCode" || key == "endFrame") end = stage_.scan(value).time_code();
      if (key == "upAxis") read_up_axis(value);
      stage_.gives_units = stage_.gives_units || key == "metersPerUnit";
      warn_of_arc(key, value, stage_.root);
    });
    if (!stage_.frames_per_second) stage_.frames_per_second = codes_per_second;
    stage_.codes_per_second =
        codes_per_second.value_or(stage_.frames_per_second.value_or(stage_.codes_per_second));
    stage_.range.start = start.value_or(0) / stage_.codes_per_second;
    stage_.range.end = std::max(stage_.range.start, end.value_or(0) / stage_.codes_per_second);
  }

  /// Counts a prim or an attribute that is in memory.
  void hold() {
    if (++held_ <= reading_.limits.keys) return;
    throw Problem(422, "too_much",
                  "The USD file has more than " + std::to_string(reading_.limits.keys) +
                      " prims and attributes to read. Export fewer objects, or raise --max-keys.");
  }

  void read_prim(std::string_view specifier, Prim& parent, std::size_t depth) {
    if (depth > reading_.limits.nesting) in_.refuse_depth();
    const std::size_t held_before = held_;
    hold();
    auto prim = std::make_unique<Prim>();
    prim->parent = &parent;
    if (in_.peek() != '"' && in_.peek() != '\'') prim->type = in_.word();
    prim->name = in_.string().substr(0, kLongestName);
    bool is_active = true;
    bool is_composed = specifier == "over";
    read_metadata([&](std::string_view key, std::string_view value) {
      if (key == "active") is_active = stage_.scan(value).number() != 0;
      is_composed = warn_of_arc(key, value, *prim) || is_composed;
    });
    prim->has_transform = prim->type != "Scope" && (!prim->type.empty() || is_composed);
    read_body(*prim, depth);
    ++parent.child_count;

    const auto is_animated = [](const auto& entry) { return entry.second.is_animated(); };
    const bool matters =
        prim->is_camera() || !prim->children.empty() || std::ranges::any_of(prim->attributes, is_animated);
    if (matters && is_active && specifier != "class") {
      if (specifier == "over") {
        reading_.warn("assumed",
                      "These prims only override others that are not in the file, and were read on their own",
                      prim->name);
      }
      parent.children.push_back(std::move(prim));
      return;
    }
    if (matters) reading_.warn("dropped", "Classes and inactive prims were left out", prim->name);
    held_ = held_before;
  }

  void read_body(Prim& prim, std::size_t depth) {
    in_.expect('{');
    while (!in_.take('}')) {
      WorkWatch::step();
      if (in_.peek() == '\0') in_.expect('}');
      if (in_.take(';')) continue;
      const std::string_view word = in_.word();
      if (is_specifier(word)) {
        read_prim(word, prim, depth + 1);
      } else if (word == "variantSet") {
        in_.string();
        in_.expect('=');
        warn_of_arc("variants", in_.value(), prim);
      } else {
        read_property(word, prim);
      }
    }
  }

  /// The value after a property's name, if it has one, and its metadata, which is skipped.
  std::string_view read_assignment() {
    std::string_view value;
    if (in_.take('=')) value = in_.value();
    // An edit changes the array of a weaker layer.
    if (value == "edit") in_.value();
    if (in_.peek() == '(') in_.value();
    return value == "None" || value == "AnimationBlock" || value == "edit" ? std::string_view() : value;
  }

  void read_property(std::string_view type, Prim& prim) {
    while (std::ranges::find(kQualifiers, type) != kQualifiers.end()) type = in_.word();
    if (type == "nameChildren" || type == "properties") {
      read_assignment();
      return;
    }
    const bool is_array = in_.take('[');
    if (is_array) in_.expect(']');
    const std::string_view whole_name = in_.name();
    const std::string_view name = whole_name.substr(0, whole_name.find('.'));
    const std::string_view part = whole_name.substr(name.size());
    const std::string_view value = read_assignment();
    const bool is_animation = part == ".timeSamples" || part == ".spline";
    const bool matters = is_animation || (part.empty() && (prim.is_camera() || name.starts_with("xformOp")));
    if (type == "rel" || !matters || (is_animation && is_empty(value))) return;

    const auto [entry, is_new] = prim.attributes.try_emplace(name, Attribute{type, is_array});
    if (is_new) hold();
    if (value.empty()) return;
    if (part.empty()) entry->second.default_value = value;
    if (part == ".timeSamples") entry->second.samples = value;
    if (part == ".spline") entry->second.spline = value;
  }

  Stage& stage_;
  anim::Reading& reading_;
  Scanner in_;
  std::size_t held_ = 0;
};

}  // namespace

const Attribute* Prim::find(std::string_view attribute) const {
  const auto found = attributes.find(attribute);
  return found == attributes.end() ? nullptr : &found->second;
}

std::string Prim::path() const { return parent == nullptr ? "" : parent->path() + '/' + name; }

std::string Prim::subject(std::string_view attribute) const {
  return name + '.' + std::string(attribute.substr(0, kLongestName));
}

void Stage::pay_for(const Attribute& attribute) const {
  constexpr std::size_t kBytesPerNumber = 128;
  reading.spend((attribute.default_value.size() + attribute.samples.size() + attribute.spline.size()) /
                kBytesPerNumber);
}

Stage::Stage(std::string_view file, anim::Reading& shared) : text(file), reading(shared) {
  if (!trimmed(text).starts_with(kMagic))
    throw Problem(422, "bad_file",
                  "USD text starts with '#usda 1.0'. Add that line, or leave the format out.");
  Parser(*this).run();
}

}  // namespace keyrail::usda
