#include "curve/spline/ignored_settings.hpp"

#include <algorithm>

#include "curve/spline/links.hpp"

namespace keyrail {
namespace {

using Scheme = std::optional<Interpolation>;

constexpr const char* kNeedsTcb =
    "It shapes only the computed tangents of catmull-rom, cardinal, kochanek-bartels, hermite and bezier.";
constexpr const char* kNeedsEase = "It needs the interpolation 'ease'.";

class Audit {
 public:
  explicit Audit(const TrackSpec& spec) : spec_(spec), links_(spec) {}

  std::vector<IgnoredSetting> run() && {
    for (std::size_t key = 0; key < spec_.keys(); ++key) audit_key(key);
    audit_track();
    return std::move(found_);
  }

 private:
  void note(std::optional<std::size_t> key, const char* field, const char* reason) {
    const auto same = [&](const IgnoredSetting& idle) {
      return idle.place.field == field && idle.reason == reason &&
             idle.place.key.has_value() == key.has_value();
    };
    if (const auto earlier = std::ranges::find_if(found_, same); earlier != found_.end()) {
      ++earlier->count;
    } else {
      found_.push_back({{key, field}, reason});
    }
  }

  /// The scheme of the segment on one side of a key, looking through the seam.
  [[nodiscard]] Scheme scheme_beside(std::size_t key, Side side) const {
    const std::size_t size = links_.size();
    std::size_t link = side == Side::leaving ? key : key - 1;
    if (link >= size) {
      if (!links_.closed()) return std::nullopt;
      link = side == Side::leaving ? 0 : size - 1;
    }
    return links_.is_cut(link) ? Scheme{} : links_.scheme(link);
  }

  /// Audits the tangent, handle and weight on one side, and says whether a computed TCB tangent is used
  /// there.
  bool audit_side(std::size_t key, Side side) {
    const bool leaving = side == Side::leaving;
    const Scheme scheme = scheme_beside(key, side);
    // The outer side of an end key is what every exporter writes, and no mistake.
    if (!scheme) return false;
    const bool tangent = !(leaving ? spec_.out : spec_.in)[key].empty();
    const bool other_tangent = !(leaving ? spec_.in : spec_.out)[key].empty();
    const bool handle = !(leaving ? spec_.out_handle : spec_.in_handle)[key].empty();
    const bool handle_rules = handle && scheme == Interpolation::bezier;
    const Scheme other = scheme_beside(key, opposite(side));
    const bool stands_in = !other_tangent && other && has_handles(*other);

    if (tangent && !stands_in && (handle_rules || !is_cubic(*scheme))) {
      note(key, leaving ? "out" : "in",
           handle_rules ? "The handle on that side replaces it."
                        : "It needs a cubic interpolation on that side.");
    }
    if (handle && !handle_rules) {
      note(key, leaving ? "out_handle" : "in_handle", "It needs the interpolation 'bezier' on that side.");
    }
    if ((leaving ? spec_.out_weight : spec_.in_weight)[key] && !has_handles(*scheme)) {
      note(key, leaving ? "out_weight" : "in_weight",
           "It needs the interpolation 'hermite' or 'bezier' on that side.");
    }
    return follows_tcb(*scheme) && !tangent && !handle_rules && !(other_tangent && has_handles(*scheme));
  }

  void audit_key(std::size_t key) {
    const bool tcb_in = audit_side(key, Side::arriving);
    const bool uses_tcb = audit_side(key, Side::leaving) || tcb_in;
    any_tcb_ = any_tcb_ || uses_tcb;
    if (!uses_tcb) {
      if (spec_.tension[key]) note(key, "tension", kNeedsTcb);
      if (spec_.continuity[key]) note(key, "continuity", kNeedsTcb);
      if (spec_.bias[key]) note(key, "bias", kNeedsTcb);
    }
    if (key >= links_.size() || links_.is_cut(key)) {
      constexpr const char* kLeavesNothing =
          "It governs the segment that leaves a key, and none leaves this one.";
      if (spec_.interpolation[key]) note(key, "interpolation", kLeavesNothing);
      if (spec_.ease[key]) note(key, "ease", kLeavesNothing);
    } else if (spec_.scheme(key) != Interpolation::ease) {
      if (spec_.ease[key]) note(key, "ease", kNeedsEase);
    } else if (!spec_.ease[key]) {
      uses_track_ease_ = true;
    }
  }

  void audit_track() {
    const TrackSettings& settings = spec_.settings;
    if (!any_tcb_) {
      if (settings.tcb.tension != 0) note({}, "tension", kNeedsTcb);
      if (settings.tcb.continuity != 0) note({}, "continuity", kNeedsTcb);
      if (settings.tcb.bias != 0) note({}, "bias", kNeedsTcb);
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
