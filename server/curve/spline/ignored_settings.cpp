#include "curve/spline/ignored_settings.hpp"

#include <algorithm>
#include <string>
#include <string_view>

#include "curve/spline/links.hpp"

namespace keyrail {
namespace {

using Scheme = std::optional<Interpolation>;

constexpr const char* kNeedsEase = "It needs the interpolation 'ease'.";

/// The schemes that have a trait, as in "'a', 'b' or 'c'".
std::string schemes_with(bool SchemeInfo::* trait) {
  std::string list;
  auto left = std::ranges::count(kSchemeTable, true, trait);
  for (const SchemeInfo& row : kSchemeTable) {
    if (!(row.*trait)) continue;
    list += in_quotes(row.name);
    if (--left > 0) list += left == 1 ? " or " : ", ";
  }
  return list;
}

/// The reasons that name schemes.
struct Reasons {
  std::string tcb =
      "It shapes only the tangents that are computed by " + schemes_with(&SchemeInfo::follows_tcb) + ".";
  std::string handle =
      "It needs the interpolation " + schemes_with(&SchemeInfo::takes_handle_offsets) + " on that side.";
  std::string weight =
      "It needs the interpolation " + schemes_with(&SchemeInfo::has_handles) + " on that side.";
};

const Reasons& reasons() {
  static const Reasons all;
  return all;
}

class Audit {
 public:
  explicit Audit(const TrackSpec& spec) : spec_(spec), links_(spec) {}

  std::vector<IgnoredSetting> run() && {
    for (std::size_t key = 0; key < spec_.keys(); ++key) audit_key(key);
    audit_track();
    return std::move(found_);
  }

 private:
  void note(std::optional<std::size_t> key, const char* field, std::string_view reason) {
    const auto same = [&](const IgnoredSetting& ignored) {
      return ignored.place.field == field && ignored.reason == reason &&
             ignored.place.key.has_value() == key.has_value();
    };
    if (const auto earlier = std::ranges::find_if(found_, same); earlier != found_.end()) {
      ++earlier->count;
    } else {
      found_.push_back({{key, field}, std::string(reason)});
    }
  }

  /// The scheme of the segment on one side of a key. On a closed track this wraps round the seam. Empty at an
  /// open end or a cut.
  [[nodiscard]] Scheme scheme_beside(std::size_t key, Side side) const {
    const std::size_t size = links_.size();
    std::size_t link = side == Side::leaving ? key : key - 1;
    if (link >= size) {
      if (!links_.closed()) return std::nullopt;
      link = side == Side::leaving ? 0 : size - 1;
    }
    return links_.is_cut(link) ? Scheme{} : links_.scheme(link);
  }

  /// Checks the tangent, handle and weight on one side of a key. Returns whether that side uses a computed
  /// TCB tangent.
  bool audit_side(std::size_t key, Side side) {
    const bool leaving = side == Side::leaving;
    const Scheme scheme = scheme_beside(key, side);
    // Every exporter writes both sides of an end key, so the unused outer side is not worth a warning.
    if (!scheme) return false;
    const bool tangent = !(leaving ? spec_.out : spec_.in)[key].empty();
    const bool other_tangent = !(leaving ? spec_.in : spec_.out)[key].empty();
    const bool handle = !(leaving ? spec_.out_handle : spec_.in_handle)[key].empty();
    const bool uses_handle = handle && scheme_info(*scheme).takes_handle_offsets;
    const Scheme other = scheme_beside(key, opposite(side));
    const bool serves_other_side = !other_tangent && other && has_handles(*other);

    if (tangent && !serves_other_side && (uses_handle || !is_cubic(*scheme))) {
      note(key, leaving ? "out" : "in",
           uses_handle ? "The handle on that side replaces it."
                       : "It needs a cubic interpolation on that side.");
    }
    if (handle && !uses_handle) {
      note(key, leaving ? "out_handle" : "in_handle", reasons().handle);
    }
    if ((leaving ? spec_.out_weight : spec_.in_weight)[key] && !has_handles(*scheme)) {
      note(key, leaving ? "out_weight" : "in_weight", reasons().weight);
    }
    return follows_tcb(*scheme) && !tangent && !uses_handle && !(other_tangent && has_handles(*scheme));
  }

  void audit_key(std::size_t key) {
    const bool tcb_in = audit_side(key, Side::arriving);
    const bool uses_tcb = audit_side(key, Side::leaving) || tcb_in;
    any_tcb_ = any_tcb_ || uses_tcb;
    if (!uses_tcb) {
      if (spec_.tension[key]) note(key, "tension", reasons().tcb);
      if (spec_.continuity[key]) note(key, "continuity", reasons().tcb);
      if (spec_.bias[key]) note(key, "bias", reasons().tcb);
    }
    if (key >= links_.size() || links_.is_cut(key)) {
      constexpr const char* kNoSegment =
          "It governs the segment that leaves a key, and none leaves this one.";
      if (spec_.interpolation[key]) note(key, "interpolation", kNoSegment);
      if (spec_.ease[key]) note(key, "ease", kNoSegment);
    } else if (scheme_info(spec_.scheme(key)).shape != SegmentShape::eased_line) {
      if (spec_.ease[key]) note(key, "ease", kNeedsEase);
    } else if (!spec_.ease[key]) {
      uses_track_ease_ = true;
    }
  }

  void audit_track() {
    const TrackSettings& settings = spec_.settings;
    if (!any_tcb_) {
      if (settings.tcb.tension != 0) note({}, "tension", reasons().tcb);
      if (settings.tcb.continuity != 0) note({}, "continuity", reasons().tcb);
      if (settings.tcb.bias != 0) note({}, "bias", reasons().tcb);
    }
    if (settings.ease && !uses_track_ease_)
      note({}, "ease", "It needs a segment with the interpolation 'ease' and no ease of its own.");
    if (settings.period && !links_.has_closing_link()) {
      note({}, "period",
           settings.closed
               ? "The last key repeats the first, so it is the seam. Remove it to get a closing segment."
               : "It needs \"closed\": true.");
    }
  }

  const TrackSpec& spec_;
  Links links_;
  std::vector<IgnoredSetting> found_;
  bool any_tcb_ = false;
  bool uses_track_ease_ = false;
};

}  // namespace

std::vector<IgnoredSetting> ignored_settings(const TrackSpec& spec) { return Audit(spec).run(); }

}  // namespace keyrail
