// A clip's properties as tracks, and Unity's row in the table of formats.

#include "format/unity/unity.hpp"

#include <algorithm>
#include <memory>
#include <utility>

#include "curve/base/number_text.hpp"
#include "document/change/build.hpp"
#include "format/anim/endings.hpp"
#include "format/anim/keys.hpp"
#include "format/common/id_maker.hpp"
#include "format/unity/clip.hpp"

namespace keyrail {
namespace unity {
namespace {

constexpr std::string_view kSettings = "m_AnimationClipSettings";

/// Turns one clip into tracks.
class ClipImporter {
 public:
  ClipImporter(const Clip& clip, anim::Reading& reading)
      : clip_(clip),
        reading_(reading),
        name_(clip.text("m_Name", reading).substr(0, kLongestId)),
        rate_(FrameRate::from_number(number("m_SampleRate"))),
        properties_(read_properties(clip, reading)),
        range_(read_range()) {
    warn_of_the_rest();
  }

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] std::vector<Property>& properties() { return properties_; }

  Checked track_of(Property& property) {
    const std::string subject = property.path.empty() ? property.name : property.path + ": " + property.name;
    anim::CurveGroup group;
    for (anim::CurvePtr& curve : property.curves) group.push_back(&curve);
    const bool is_euler = property.is_rotation && group.size() == 3;
    // Unity blends a quaternion's components as plain numbers, and leaves their signs alone.
    const anim::Measure measure = is_euler ? anim::Measure::angles : anim::Measure::length;
    const TrackSpec spec = anim::merge(group, span_of(group, subject), measure, subject, reading_);
    ValueForm form = group.size() == 1 ? ValueForm::number : ValueForm::array;
    if (property.is_rotation) form = is_euler ? ValueForm::euler : ValueForm::quaternion;
    Document track = track_document(spec, form);
    if (is_euler) track.header.set("euler_order", json_string(kEulerOrders.name_of(property.order)));
    if (rate_) set_frame_rate(track, *rate_);
    track.header.set("meta", origin_json(property));
    property.curves.clear();
    return reading_.check(std::move(track), in_quotes(subject));
  }

 private:
  /// Zero if it is missing.
  [[nodiscard]] double number(std::string_view name, std::string_view inner = {}) const {
    return parse_number(clip_.text(name, reading_, inner)).value_or(0);
  }

  /// The Animation component plays legacy clips by their WrapMode. An Animator ignores that, and has Loop
  /// Time.
  [[nodiscard]] Extrapolation read_wrap(bool is_legacy) const {
    constexpr double kLoop = 2;
    constexpr double kPingPong = 4;
    if (!is_legacy) return number(kSettings, "m_LoopTime") != 0 ? Extrapolation::loop : Extrapolation::hold;
    const double mode = number("m_WrapMode");
    if (mode == kPingPong) return Extrapolation::ping_pong;
    return mode == kLoop ? Extrapolation::loop : Extrapolation::hold;
  }

  /// The clip's time range, and what the clip as a whole does outside it.
  [[nodiscard]] Span read_range() const {
    // Unity 4 has m_AnimationType, where 1 is legacy. Before that, all clips were.
    const bool is_legacy = number("m_Legacy") != 0 || number("m_AnimationType") == 1 || !clip_.has(kSettings);
    const Extrapolation wrap = read_wrap(is_legacy);
    const Span given{number(kSettings, "m_StartTime"), number(kSettings, "m_StopTime"), wrap, wrap};
    if (!is_legacy && given.duration() > 0) return given;
    Span range{0, 0, wrap, wrap};
    for (const Property& property : properties_)
      range.end = std::max(range.end, property.curves.front()->times().back());
    return range;
  }

  /// In a clip that loops, every track has the clip's period, however short its own keys are.
  Span span_of(const anim::CurveGroup& group, const std::string& subject) {
    if (range_.after == Extrapolation::hold || range_.duration() == 0)
      return anim::align(group, anim::Dependence::linear, range_, subject, reading_);
    for (anim::CurvePtr* curve : group) {
      if (!(*curve)->moves()) continue;
      reading_.expect_keys((*curve)->unrolled_size(range_.start, range_.end));
      *curve = std::make_shared<anim::AnimCurve>((*curve)->unrolled(range_.start, range_.end));
    }
    return range_;
  }

  void warn_of_the_rest() {
    if (clip_.has_items("m_PPtrCurves"))
      reading_.warn("dropped", "Curves that switch between sprites or other objects were left out");
    if (clip_.has_items("m_Events")) reading_.warn("dropped", "The clip's events were left out");
    for (const char* setting : {"m_LoopBlend", "m_CycleOffset", "m_Mirror"}) {
      if (number(kSettings, setting) != 0)
        reading_.warn("dropped", "Settings with which an Animator changes the motion were not applied",
                      setting);
    }
  }

  /// Where a track came from, for its `meta`.
  [[nodiscard]] std::string origin_json(const Property& property) const {
    std::string meta;
    JsonWriter json(meta);
    json.begin_object().key("unity").begin_object().key("clip").text(name_).key("path").text(property.path);
    json.key("property").text(property.name).end_object().end_object();
    return meta;
  }

  const Clip& clip_;
  anim::Reading& reading_;
  std::string name_;
  std::optional<FrameRate> rate_;
  std::vector<Property> properties_;
  Span range_;
};

std::string make_id(IdMaker& ids, const std::string& clip, const Property& property) {
  const std::string name = id_part(property.name, "value");
  if (property.path.empty()) return clip.empty() ? ids.make({name}) : ids.make({clip, name});
  // The end of a long path tells a skeleton's bones apart. Its start is the same for all of them.
  constexpr std::size_t kLongestPath = 80;
  const std::size_t cut =
      property.path.size() > kLongestPath ? property.path.find('/', property.path.size() - kLongestPath) : 0;
  const std::string path =
      id_part(std::string_view(property.path).substr(cut == std::string::npos ? 0 : cut), "object");
  return clip.empty() ? ids.make({path, name}) : ids.make({clip, path, name});
}

bool recognises(Upload& file) {
  constexpr std::size_t kHead = 256;
  const std::string_view start = trimmed(file.text()).substr(0, kHead);
  return start.starts_with("--- !u!") || start.starts_with("AnimationClip:") ||
         (start.starts_with('%') && start.find("tag:unity3d.com") != std::string_view::npos);
}

Imported read(Upload& file, const ImportOptions& options) {
  anim::Reading reading("Unity clip", options);
  const std::vector<Clip> clips = find_clips(file.text(), reading);
  if (clips.empty()) {
    throw Problem(
        422, "nothing_to_import",
        "The file has no AnimationClip as text. Send the clip's own .anim, saved with Unity's Asset "
        "Serialization set to Force Text.");
  }
  Imported imported;
  IdMaker ids(options.prefix);
  for (const Clip& clip : clips) {
    ClipImporter importer(clip, reading);
    const std::string clip_id = clips.size() > 1 ? id_part(importer.name(), "clip") : "";
    for (Property& property : importer.properties())
      imported.documents.push_back({make_id(ids, clip_id, property), importer.track_of(property)});
  }
  if (imported.documents.empty()) {
    throw Problem(
        422, "nothing_to_import",
        "The Unity clip has no curve of numbers. Sprites, events and compressed rotations are not read: "
        "key a property, or set the model's Anim. Compression to Off.");
  }
  const auto share = [&](std::size_t done) {
    return static_cast<double>(done) / static_cast<double>(imported.documents.size());
  };
  for (std::size_t i = 0; options.reduce && i < imported.documents.size(); ++i) {
    Checked& checked = imported.documents[i].checked;
    checked = with_few_keys(std::move(checked), options, part_of(options.progress, share(i), share(i + 1)));
  }
  imported.warnings = reading.warnings();
  return imported;
}

}  // namespace
}  // namespace unity

FileFormat unity_format() {
  return {{"unity-anim", "a Unity clip", ".anim", "application/yaml"},
          FormatReader{Clue::signature, unity::recognises, unity::read, reduce_parameters()},
          std::nullopt};
}

}  // namespace keyrail
