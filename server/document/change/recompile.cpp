// An edit compiles an excerpt of the document: the changed pages, and each channel's nearest, first and last
// keys. The excerpt has the document's span and settings, so only its tracks need to be put right.

#include "document/change/recompile.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "curve/spline/splice.hpp"
#include "document/change/changed_range.hpp"
#include "document/compile/camera_channels.hpp"
#include "document/compile/check.hpp"

namespace keyrail {
namespace {

/// A segment depends on its two keys and on one more on each side. So the splice starts this many keys from
/// the change, with a segment that the change cannot reach, and the excerpt has as many keys again.
constexpr std::ptrdiff_t kMarginKeys = 3;

/// The name of a document's own list of keys. A channel's list has the name of its member.
constexpr std::string_view kOwnKeys;

template <class AnyDocument>
auto& list_named(AnyDocument& document, std::string_view name) {
  return name == kOwnKeys ? document.keys : document.channel_keys.at(std::string(name));
}

/// Empty for a channel that is a constant or a curve, or that follows.
std::optional<std::string> list_of(const Document& camera, const CameraChannel& channel) {
  std::string member = member_of(camera.header, channel);
  if (camera.channel_keys.contains(member)) return member;
  return camera.header.find(member) == nullptr ? std::optional<std::string>(kOwnKeys) : std::nullopt;
}

std::optional<Model> track_of(const CameraSpec& spec, const CameraChannel& channel) {
  if (channel.track == nullptr) return spec.rotation ? std::optional(Model(spec.rotation)) : std::nullopt;
  return spec.*channel.track ? std::optional(Model(ValueTrack{spec.*channel.track})) : std::nullopt;
}

const Curve& curve_of(const Model& track) {
  return track.rotation() ? track.rotation()->curve() : track.track()->curve();
}

bool can_be_spliced(const Model& track) {
  return curve_of(track).is_local() && track.journey().pacing().kind == Pacing::Kind::keyed;
}

/// A track's inner keys on each side of a range, as many as the excerpt needs.
struct NearKeys {
  std::span<const Joint> earlier;
  std::span<const Joint> later;

  NearKeys(const Model& track, const ChangedRange& range) {
    const std::span<const Joint> joints = curve_of(track).timeline().joints();
    const auto first = std::ranges::lower_bound(joints, range.from, {}, &Joint::time);
    const auto end = std::ranges::lower_bound(joints, range.to, {}, &Joint::time);
    earlier = {first - std::min(2 * kMarginKeys, first - joints.begin()), first};
    later = {end, end + std::min(2 * kMarginKeys, joints.end() - end)};
  }

  [[nodiscard]] std::optional<double> splice_from() const {
    if (std::ssize(earlier) < kMarginKeys) return std::nullopt;
    return earlier.last(kMarginKeys).front().time;
  }
  [[nodiscard]] std::optional<double> splice_to() const {
    if (std::ssize(later) < kMarginKeys) return std::nullopt;
    return later.first(kMarginKeys).back().time;
  }
};

/// What happened to one list of keys.
struct ListChange {
  std::optional<ChangedRange> range;  ///< Empty if nothing did.
  std::vector<double> other_times;    ///< Of the keys outside the range that the excerpt needs.

  /// For each track that was compiled from the list.
  void add_track(const Model& track) {
    other_times.insert(other_times.end(), {track.span().start, track.span().end});
    if (!range) return;
    if (!can_be_spliced(track)) range = {-INFINITY, INFINITY};
    const NearKeys near(track, *range);
    for (const std::span<const Joint> joints : {near.earlier, near.later}) {
      for (const Joint& joint : joints) other_times.push_back(joint.time);
    }
  }

  [[nodiscard]] bool contains(double time) const { return range && range->contains(time); }
  [[nodiscard]] bool is_whole() const { return contains(-INFINITY); }

  [[nodiscard]] KeyList excerpt(const KeyList& keys) const {
    KeyList some{{}, keys.rate};
    PageWriter writer(some.pages);
    for (auto page = keys.pages.begin(); page != keys.pages.end(); ++page) {
      const double end = page + 1 == keys.pages.end() ? INFINITY : page[1]->start;
      if (contains((*page)->start)) {
        writer.finish();
        some.pages.push_back(*page);
      } else if (const auto next = std::ranges::lower_bound(other_times, (*page)->start);
                 next != other_times.end() && *next < end) {
        KeyList{{*page}}.for_each([&](const Key& key) {
          if (std::ranges::binary_search(other_times, keys.time_of(key))) writer.add(keys.time_of(key), key);
        });
      }
    }
    writer.finish();
    return some;
  }
};

/// Calls locate(list's name, setting), for a setting as a track or a camera names it.
template <class Locate>
Locator locator_by_list(const Locate& locate) {
  return [locate](const Setting& place) {
    const std::size_t slash = place.field.find('/');
    if (!place.key || slash == std::string::npos) return locate(kOwnKeys, place);
    const std::string member = place.field.substr(0, slash);
    const std::string field = place.field.substr(slash + 1);
    return locate(member, {place.key, field == "value" ? member : field});
  };
}

class Recompiler {
 public:
  /// The documents must have the same members and lists.
  Recompiler(const Document& before, const Model& compiled, const Document& after)
      : compiled_(compiled), after_(after) {
    changes_[std::string(kOwnKeys)].range = changed_range(before.keys, after.keys);
    for (const auto& [name, keys] : after.channel_keys)
      changes_[name].range = changed_range(before.channel_keys.at(name), keys);
    if (!compiled.camera()) changes_.begin()->second.add_track(compiled);
    for (const CameraChannel& channel : kCameraChannels) {
      if (!compiled.camera()) break;
      const std::optional<std::string> list = list_of(after, channel);
      const std::optional<Model> track = track_of(compiled.camera()->spec(), channel);
      if (list && track) changes_.at(*list).add_track(*track);
    }
    for (auto& [name, change] : changes_) std::ranges::sort(change.other_times);
  }

  /// Empty if the document has to be compiled whole after all.
  std::optional<Checked> run(const KeyLocator& locate, const Resolver& resolve) {
    Document excerpt{after_.collection, after_.header};
    excerpt.keys = changes_.begin()->second.excerpt(after_.keys);
    for (const auto& [name, keys] : after_.channel_keys)
      excerpt.channel_keys[name] = changes_.at(name).excerpt(keys);
    const auto locate_changed = [&](std::string_view name, const Setting& place) -> Pointer {
      const KeyList& keys = list_named(excerpt, name);
      if (place.key && !changes_.find(name)->second.contains(keys.time_of(keys.at(*place.key)))) return {};
      return locate(keys, place);
    };
    Checked checked = check_with(compile_motion, excerpt, locator_by_list(locate_changed), Limits::none(),
                                 Origin::sent, resolve);
    std::optional<Model> model = compiled_.camera()
                                     ? spliced_camera(*checked.model.camera())
                                     : spliced(compiled_, checked.model, changes_.begin()->second);
    if (!model) return std::nullopt;
    checked.model = std::move(*model);
    for (const auto& [name, change] : changes_)
      list_named(checked.document, name).pages = list_named(after_, name).pages;
    return checked;
  }

 private:
  std::optional<Model> spliced(const Model& old, const Model& patch, const ListChange& change) {
    if (!change.range) return old;
    if (change.is_whole()) return patch;
    // The dimensions differ where only some of a rotation's keys are Euler angles.
    if (!can_be_spliced(patch) || curve_of(patch).dimension() != curve_of(old).dimension() ||
        patch.is_scalar() != old.is_scalar())
      return std::nullopt;
    const NearKeys near(old, *change.range);
    const Splice splice(curve_of(old), curve_of(patch), near.splice_from(), near.splice_to());
    // With `unwrap`, an angle depends on all those before it.
    if (!splice.is_seamless()) return std::nullopt;
    Curve curve = splice.curve(&latest_times_);
    latest_times_ = Timeline(curve.timeline(), {}, {});
    if (old.track())
      return Model(ValueTrack{std::make_shared<const Track>(std::move(curve)), old.is_scalar()});
    const auto is_on_sphere = [](const SphereSegment& row) {
      return row.kind != SphereSegment::Kind::components;
    };
    return Model(std::make_shared<const RotationTrack>(
        std::move(curve), splice.rows(old.rotation()->sphere(), patch.rotation()->sphere(), is_on_sphere),
        old.rotation()->axes()));
  }

  std::optional<Model> spliced_camera(const Camera& excerpt) {
    if (excerpt.is_closed()) return std::nullopt;
    CameraSpec spec = excerpt.spec();
    for (const CameraChannel& channel : kCameraChannels) {
      const std::optional<std::string> list = list_of(after_, channel);
      const std::optional<Model> old = track_of(compiled_.camera()->spec(), channel);
      const std::optional<Model> patch = track_of(spec, channel);
      // The excerpt has all of a channel that is new.
      if (!list || !old || !patch) continue;
      const std::optional<Model> track = spliced(*old, *patch, changes_.at(*list));
      if (!track) return std::nullopt;
      if (channel.track == nullptr) {
        spec.rotation = track->rotation();
      } else {
        spec.*channel.track = track->track();
      }
    }
    return Model(std::make_shared<const Camera>(std::move(spec)));
  }

  const Model& compiled_;
  const Document& after_;
  std::map<std::string, ListChange, std::less<>> changes_;  ///< By the list's name, so its own comes first.
  Timeline latest_times_;  ///< Of the last splice. Channels often have their keys at the same times.
};

bool differs_only_in_keys(const Document& before, const Document& after) {
  const auto name = [](const auto& entry) { return entry.first; };
  return before.header.json() == after.header.json() &&
         std::ranges::equal(before.channel_keys, after.channel_keys, {}, name, name);
}

}  // namespace

Checked recompile(const Document& before, const Model& compiled, Document after, const KeyLocator& locate,
                  const Resolver& resolve) {
  // The channels of a closed camera share a lap, which follows from all their keys.
  const bool is_local = compiled.camera() ? !compiled.camera()->is_closed() : can_be_spliced(compiled);
  if (is_local && differs_only_in_keys(before, after)) {
    try {
      if (std::optional<Checked> checked = Recompiler(before, compiled, after).run(locate, resolve))
        return std::move(*checked);
    } catch (const Problem&) {  // NOLINT(bugprone-empty-catch)
      // The whole document is compiled below, and says exactly what is wrong.
    }
  }
  const auto locate_any = [&](std::string_view name, const Setting& place) {
    return locate(list_named(after, name), place);
  };
  return check_with(compile_motion, after, locator_by_list(locate_any), Limits::none(), Origin::sent,
                    resolve);
}

}  // namespace keyrail
