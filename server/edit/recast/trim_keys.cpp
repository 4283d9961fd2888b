#include "edit/recast/trim_keys.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "curve/fit/plain_keys.hpp"
#include "edit/recast/key_rows.hpp"

namespace keyrail {
namespace {

class Trimmer {
 public:
  Trimmer(const Part& part, const ReduceOptions& options)
      : part_(part), curve_(part.motion.curve()), options_(options), keys_(unpack_keys(part.track.keys)) {
    const Key& first = keys_.front();
    is_array_ = !first.has(KeyField::value) || first.is_array(KeyField::value);
    if (curve_.span().end > time_of(keys_.size() - 1))
      keys_.push_back(key_at(curve_.span().end, Side::arriving));
  }

  std::optional<Rewrite> run(double from, double to, CutSegments cut_segments) {
    const Span& span = curve_.span();
    if ((from < span.start && span.before != Extrapolation::hold) ||
        (to > span.end && span.after != Extrapolation::hold))
      return std::nullopt;
    if (to < span.start || from >= span.end) return rewrite_of({key_at(from, Side::leaving)});
    from = std::max(from, span.start);
    to = std::min(to, span.end);

    // The keys from `first` to `last` are those of the segments that the range touches.
    std::size_t first = 0;
    while (first + 1 < keys_.size() && time_of(first + 1) <= from) ++first;
    std::size_t last = first;
    while (last + 1 < keys_.size() && (time_of(last) < to || time_of(last + 1) == to)) ++last;
    const bool cuts_first = time_of(first) < from;
    const bool cuts_last = time_of(last) > to;
    if (cut_segments == CutSegments::fitted &&
        (last == first + 1 || !(cuts_first || cuts_last) || !can_fit()))
      return std::nullopt;

    std::vector<Key> kept = frozen_keys(first, last, cuts_first, cuts_last);
    if (cut_segments == CutSegments::split) {
      split_end_segments(kept, first, last, from, to);
    } else {
      if (cuts_last) fit_last_segment(kept, to);
      if (cuts_first) fit_first_segment(kept, from);
    }
    for (const KeyField field : {KeyField::cut, KeyField::in_handle, KeyField::in_weight, KeyField::in})
      kept.front().erase(field);
    for (const KeyField field : {KeyField::out_handle, KeyField::out_weight, KeyField::out})
      kept.back().erase(field);
    return rewrite_of(kept);
  }

 private:
  /// Moves the outer keys of `kept`, which were the keys `first` and `last`, to the ends of the range.
  void split_end_segments(std::vector<Key>& kept, std::size_t first, std::size_t last, double from,
                          double to) {
    const bool cuts_first = time_of(first) < from;
    const bool cuts_last = time_of(last) > to;
    if (cuts_first) move_end(kept.front(), from, scheme(first));
    if (cuts_last) move_end(kept.back(), to, scheme(last - 1));
    if (cuts_first) shorten_handles(kept[0], kept[1], scheme(first));
    if (cuts_last) shorten_handles(kept[kept.size() - 2], kept.back(), scheme(last - 1));
  }

  [[nodiscard]] double time_of(const Key& key) const { return part_.track.keys.time_of(key); }
  [[nodiscard]] double time_of(std::size_t index) const { return time_of(keys_[index]); }

  /// Of the segment that leaves a key. Where a cut leaves it, there is none.
  [[nodiscard]] std::optional<Interpolation> scheme(std::size_t index) const {
    if (index + 1 >= keys_.size() || time_of(index + 1) == time_of(index)) return std::nullopt;
    return scheme_leaving(keys_[index], part_.track.header);
  }

  [[nodiscard]] bool has_quaternions() const {
    return part_.motion.rotation() != nullptr && curve_.dimension() == 4;
  }
  [[nodiscard]] bool can_fit() const { return !has_quaternions() || part_.member != "euler"; }
  [[nodiscard]] KeyField value_field() const {
    const bool is_euler = part_.motion.rotation() != nullptr && !has_quaternions();
    return is_euler && part_.member != "euler" ? KeyField::euler : KeyField::value;
  }

  /// The keys' numbers at one of their own times.
  [[nodiscard]] Vector numbers_at(double time, Side side) const {
    const RotationTrack* rotation = part_.motion.rotation();
    if (!has_quaternions() || rotation->is_by_components()) return curve_.at(time, 0, side);
    const Span& span = curve_.span();
    const Quat value = rotation->at(curve_.timeline().locate(std::clamp(time, span.start, span.end), side));
    return to_vector(aligned(value, to_quat(curve_.at(time, 0, side))));
  }

  void set_value(Key& key, const Vector& numbers) const {
    key.erase(KeyField::value);
    key.erase(KeyField::euler);
    if (can_fit()) {
      set_field(key, value_field(), numbers, is_array_);
    } else {
      key.set_array(KeyField::euler,
                    to_vector(part_.motion.rotation()->axes().angles(normalised(to_quat(numbers)))));
    }
  }

  [[nodiscard]] Key key_at(double time, Side side) const {
    Key key;
    key.copy(KeyField::frame, keys_.front());
    set_key_time(key, time, part_.track.keys.rate);
    set_value(key, numbers_at(time, side));
    return key;
  }

  /// The keys from `first` to `last`. Those whose neighbours will change get their tangents written out.
  [[nodiscard]] std::vector<Key> frozen_keys(std::size_t first, std::size_t last, bool cuts_first,
                                             bool cuts_last) const {
    bool is_local = true;
    for (std::size_t i = first; i < last; ++i)
      is_local = is_local && (!scheme(i) || scheme_info(*scheme(i)).is_local);
    const bool is_closed = curve_.timeline().closed();
    // An end's tangent may depend on the two keys beside it, so a short result has all of them written out.
    const bool freezes_all = !is_local || last - first < 3;
    std::vector<Key> kept;
    for (std::size_t i = first; i <= last; ++i) {
      Key& key = kept.emplace_back(keys_[i]);
      const bool is_near_start =
          i == first ? first > 0 || cuts_first || is_closed : i == first + 1 && cuts_first;
      const bool is_near_end =
          i == last ? last + 1 < keys_.size() || cuts_last || is_closed : i + 1 == last && cuts_last;
      // An end key loses its outer tangent, which may have stood for its inner one too.
      const bool loses_tangent =
          (i == first && key.has(KeyField::in)) || (i == last && key.has(KeyField::out));
      if (freezes_all || is_near_start || is_near_end || loses_tangent)
        freeze_tangents(key, part_, i > first ? scheme(i - 1) : std::nullopt,
                        i < last ? scheme(i) : std::nullopt);
    }
    return kept;
  }

  /// Slides an end key along its segment.
  void move_end(Key& key, double time, std::optional<Interpolation> of_segment) const {
    const KeyField tangent = time > time_of(key) ? KeyField::out : KeyField::in;
    set_key_time(key, time, part_.track.keys.rate);
    set_value(key, numbers_at(time, Side::leaving));
    for (const KeyField field : {KeyField::tension, KeyField::continuity, KeyField::bias}) key.erase(field);
    if (is_cubic(*of_segment))
      set_field(key, tangent, tangent_at(part_, time, Side::leaving, *of_segment), is_array_);
  }

  /// Gives a segment that is part of a longer one the handles of that part, as tangents and weights.
  void shorten_handles(Key& start, Key& end, std::optional<Interpolation> of_segment) const {
    if (!has_handles(*of_segment)) return;
    const Timeline& timeline = curve_.timeline();
    const Cursor from = timeline.locate(time_of(start), Side::leaving);
    const Cursor to = timeline.locate(time_of(end), Side::arriving);
    const Jet first = timeline.progress(from);
    const Jet last = timeline.progress(to);
    const double mean_rate = (last.value - first.value) / (to.u - from.u);
    start.erase(KeyField::out_handle);
    end.erase(KeyField::in_handle);
    set_field(start, KeyField::out, curve_.at(from, 1), is_array_);
    set_field(end, KeyField::in, curve_.at(to, 1), is_array_);
    if (timeline.ease(from.segment) == nullptr) return;
    start.set_number(KeyField::out_weight, mean_rate / (3 * first.d1));
    end.set_number(KeyField::in_weight, mean_rate / (3 * last.d1));
  }

  /// Hermite keys for part of one segment. A quaternion's sign is that of `neighbour`, the key that stays.
  std::vector<Key> fitted_keys(double from, double to, const Key& neighbour) {
    Signal signal{[&](double time, Side side) {
                    if (time == from) side = Side::leaving;
                    return numbers_at(time, time == to ? Side::arriving : side);
                  },
                  unroll_knots(curve_.span(), part_.motion.journey().knots(), from, to, kMostPieces),
                  has_quaternions() ? Metric::rotation : Metric::distance};
    // The errors of three Euler angles may add up to twice their distance.
    const double share = part_.motion.rotation() != nullptr && !has_quaternions() ? 2 : 1;
    ReduceOptions options = options_;
    options.accuracy.tolerance /= share;
    Reduction fit = reduce({fit_beziers(signal, options.source_accuracy()), signal.metric}, options);
    max_error_ = std::max(max_error_, share * fit.max_error);

    TrackSpec& spec = fit.spec;
    const bool is_at_start = time_of(neighbour) == from;
    const Vector shared = curve_.at(time_of(neighbour), 0, is_at_start ? Side::leaving : Side::arriving);
    if (has_quaternions() && dot(shared, Vector(spec.value(is_at_start ? 0 : spec.keys() - 1))) < 0)
      map_rows(spec, [](const Vector& row) { return row * -1; });
    std::vector<Key> keys(spec.keys());
    for (std::size_t i = 0; i < keys.size(); ++i) {
      keys[i].set_number(KeyField::time, spec.times[i]);
      set_value(keys[i], Vector(spec.value(i)));
      if (i + 1 < keys.size()) keys[i].set_interpolation(spec.scheme(i));
      if (spec.cut[i]) keys[i].set_number(KeyField::cut, 1);
      // In a Hermite key, one tangent stands for both.
      const std::span<const double> in = spec.in[i].empty() ? spec.out[i] : spec.in[i];
      const std::span<const double> out = spec.out[i].empty() ? spec.in[i] : spec.out[i];
      if (in.empty()) continue;
      set_field(keys[i], KeyField::in, Vector(in), is_array_);
      set_field(keys[i], KeyField::out, Vector(out), is_array_);
    }
    return keys;
  }

  void fit_first_segment(std::vector<Key>& kept, double from) {
    kept.erase(kept.begin());
    const std::vector<Key> fitted = fitted_keys(from, time_of(kept.front()), kept.front());
    for (const KeyField field : {KeyField::in, KeyField::in_handle, KeyField::in_weight})
      kept.front().erase(field);
    kept.front().copy(KeyField::in, fitted.back());
    kept.insert(kept.begin(), fitted.begin(), fitted.end() - 1);
  }

  void fit_last_segment(std::vector<Key>& kept, double to) {
    kept.pop_back();
    const std::vector<Key> fitted = fitted_keys(time_of(kept.back()), to, kept.back());
    for (const KeyField field : {KeyField::out, KeyField::out_handle, KeyField::out_weight, KeyField::ease})
      kept.back().erase(field);
    for (const KeyField field : {KeyField::out, KeyField::interpolation})
      kept.back().copy(field, fitted.front());
    kept.insert(kept.end(), fitted.begin() + 1, fitted.end());
  }

  [[nodiscard]] Rewrite rewrite_of(const std::vector<Key>& keys) const {
    return {{Collection::tracks, part_.track.header, pack_keys(keys, part_.track.keys.rate)}, max_error_};
  }

  const Part& part_;
  const Curve& curve_;
  ReduceOptions options_;
  std::vector<Key> keys_;  ///< With a key at the end of any closing segment.
  bool is_array_ = true;
  double max_error_ = 0;
};

}  // namespace

std::optional<Rewrite> trim_keys(const Part& part, double from, double to, CutSegments cut_segments,
                                 const ReduceOptions& options) {
  if (part.track.keys.pages.empty()) return std::nullopt;
  return Trimmer(part, options).run(from, to, cut_segments);
}

}  // namespace keyrail
