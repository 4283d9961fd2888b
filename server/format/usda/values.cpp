#include "format/usda/values.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <memory>
#include <utility>

#include "curve/base/work_watch.hpp"

namespace keyrail::usda {
namespace {

using anim::AnimCurve;

/// How the names of types start. USD blends between samples of the first kind, and holds those of the second.
constexpr auto kRealTypes =
    std::to_array<std::string_view>({"float", "double", "half", "timecode", "point", "vector", "normal",
                                     "color", "texCoord", "matrix", "frame", "quat"});
constexpr auto kWholeTypes = std::to_array<std::string_view>({"int", "uint", "uchar", "bool"});

bool is_among(std::string_view type, std::span<const std::string_view> starts) {
  return std::ranges::any_of(starts, [&](std::string_view start) { return type.starts_with(start); });
}

/// Reads the numbers of one attribute's values.
struct NumberReader {
  anim::Reading& reading;
  const std::string& subject;
  /// How many each value must have. Zero for an attribute that may be left out if a track cannot hold it.
  std::size_t size;

  /// Appends those of a scalar, a tuple, a matrix or an array. Returns false if it stopped, at too many or at
  /// one that is not a number.
  bool read(Scanner& in, std::vector<double>& out) const {
    const std::size_t most = out.size() + (size > 0 ? size : reading.limits.components);
    std::size_t depth = 0;
    do {
      if (in.take('(') || in.take('[')) {
        ++depth;
      } else if (depth > 0 && (in.take(')') || in.take(']'))) {
        --depth;
      } else if (depth == 0 || !in.take(',')) {
        if (size == 0 && (in.take("nan") || in.take("-nan"))) return false;
        out.push_back(number(in));
        if (out.size() > most) return false;
      }
    } while (depth > 0);
    return true;
  }

  /// A far plane or a focus distance may be infinite.
  double number(Scanner& in) const {
    const bool is_negative = in.take("-inf");
    if (!is_negative && !in.take("inf")) return in.number();
    reading.warn("approximated", "Infinity was read as the largest 32-bit float", subject);
    return is_negative ? std::numeric_limits<float>::lowest() : std::numeric_limits<float>::max();
  }
};

[[noreturn]] void refuse_size(const Scanner& in, std::size_t size, const std::string& subject) {
  in.refuse("A value of " + in_quotes(subject) + " must be " + std::to_string(size) +
            (size == 1 ? " number" : " numbers") + ". Correct it, or export the file again.");
}

struct Samples {
  static constexpr std::size_t kBlocked = SIZE_MAX;
  struct Entry {
    double code = 0;
    std::size_t first = kBlocked;  ///< Where its numbers start.
  };

  std::size_t size = 0;        ///< Of each value.
  std::vector<Entry> entries;  ///< In order of time.
  std::vector<double> numbers;

  /// Of two samples at one time, the later in the file counts.
  void sort() {
    std::ranges::stable_sort(entries, {}, &Entry::code);
    const auto kept = std::ranges::unique(entries.rbegin(), entries.rend(), {}, &Entry::code).begin();
    entries.erase(entries.begin(), kept.base());
  }
};

/// With a `size` of zero, the first value sets the size, and the result is empty if they are not all alike or
/// are too large for a track.
std::optional<Samples> read_samples(const Stage& stage, std::string_view text, std::size_t size,
                                    const std::string& subject) {
  Samples samples{size};
  Scanner in = stage.scan(text);
  in.expect('{');
  while (!in.take('}')) {
    WorkWatch::step();
    Samples::Entry& entry = samples.entries.emplace_back(Samples::Entry{in.time_code()});
    in.expect(':');
    if (in.take("edit")) return std::nullopt;
    if (!in.take("None")) {
      entry.first = samples.numbers.size();
      const bool is_whole = NumberReader{stage.reading, subject, size}.read(in, samples.numbers);
      const std::size_t count = samples.numbers.size() - entry.first;
      if (size > 0 && count != size) refuse_size(in, size, subject);
      if (samples.size == 0) samples.size = count;
      if (!is_whole || count == 0 || count != samples.size) return std::nullopt;
    }
    stage.reading.check_keys(samples.entries.size());
    stage.reading.spend(1 + samples.size);
    if (in.peek() != '}') in.expect(',');
  }
  samples.sort();
  return samples;
}

bool is_jump(double code, double next) {
  return next - code <= 2 * std::max(kJumpCodes, 2 * std::numeric_limits<double>::epsilon() * std::abs(next));
}

/// One component. `blocked` is its value in a block; without one it keeps the last.
AnimCurve curve_of(const Samples& samples, std::size_t component, std::optional<double> blocked, bool blends,
                   double codes_per_second) {
  const std::vector<Samples::Entry>& entries = samples.entries;
  AnimCurve curve;
  bool holds = false;
  for (std::size_t i = 0; i < entries.size(); ++i) {
    const bool has_value = entries[i].first != Samples::kBlocked;
    if (!has_value && !blocked && curve.times().empty()) continue;
    const bool jumps = i + 1 < entries.size() && is_jump(entries[i].code, entries[i + 1].code);
    const double time = entries[jumps ? i + 1 : i].code / codes_per_second;
    if (!curve.times().empty() && (holds || !has_value)) curve.add(time, curve.values().back());
    if (has_value || blocked)
      curve.add(time, has_value ? samples.numbers[entries[i].first + component] : *blocked);
    holds = !blends || !has_value;
  }
  return curve;
}

/// `fallback` is empty if there is none.
std::optional<Values> read_animation(const Stage& stage, const Attribute& attribute, const Vector& fallback,
                                     const std::string& subject) {
  const auto blocked = [&](std::size_t i) {
    return i < fallback.size() ? std::optional(fallback[i]) : std::nullopt;
  };
  if (attribute.samples.empty()) {
    if (fallback.size() > 1) refuse_size(stage.scan(attribute.spline), fallback.size(), subject);
    std::optional<AnimCurve> curve = read_spline(stage, attribute.spline, blocked(0), subject);
    if (!curve) return std::nullopt;
    return Values{{std::make_shared<AnimCurve>(std::move(*curve))}};
  }
  if (!attribute.spline.empty())
    stage.reading.warn("dropped", "Time samples override a spline, so the spline was ignored", subject);
  const std::optional<Samples> samples = read_samples(stage, attribute.samples, fallback.size(), subject);
  if (!samples || samples->size == 0) return std::nullopt;
  if (std::ranges::count(samples->entries, Samples::kBlocked, &Samples::Entry::first) > 0)
    warn_of_block(stage, fallback.size() > 0, subject);
  const bool blends = !is_among(attribute.type, kWholeTypes);
  Values values;
  for (std::size_t i = 0; i < samples->size; ++i) {
    WorkWatch::step();
    values.curves.push_back(
        std::make_shared<AnimCurve>(curve_of(*samples, i, blocked(i), blends, stage.codes_per_second)));
  }
  return values;
}

}  // namespace

bool Values::moves() const {
  return std::ranges::any_of(curves, [](const anim::CurvePtr& curve) { return curve->moves(); });
}

Vector Values::at(double time, Side side) const {
  Vector value(curves.size());
  for (std::size_t i = 0; i < curves.size(); ++i) value[i] = curves[i]->at(time, side);
  return value;
}

Quat Values::rotation_at(double time, Side side) const {
  const auto sample = [&](double when, Side from) {
    const Vector wxyz = at(when, from);
    return normalised(Quat(wxyz[0], wxyz[1], wxyz[2], wxyz[3]));
  };
  // A curve has no keys where it stands still, so the samples on either side are the nearest keys of any.
  double start = -std::numeric_limits<double>::infinity();
  double end = -start;
  for (const anim::CurvePtr& curve : curves) {
    const anim::Segment segment = curve->segment_at(time, side);
    start = std::max(start, segment.start);
    end = std::min(end, segment.end);
  }
  if (!std::isfinite(end - start) || time <= start || time >= end) return sample(time, side);
  const Quat first = sample(start, Side::leaving);
  const Vec3 turn = rotation_vector(conjugated(first) * sample(end, Side::arriving));
  return first * from_rotation_vector(turn * ((time - start) / (end - start)));
}

void Values::add_to(anim::CurveGroup& group) {
  for (anim::CurvePtr& curve : curves) group.push_back(&curve);
}

void warn_of_block(const Stage& stage, bool has_fallback, const std::string& subject) {
  stage.reading.warn("assumed",
                     has_fallback ? "Where a camera's attribute has no value (None), its default was used"
                                  : "Where an attribute has no value (None), its track holds still",
                     subject);
}

Values read_values(const Stage& stage, const Prim& prim, std::string_view name, const Vector& fallback) {
  const Attribute* attribute = prim.find(name);
  std::vector<double> numbers(fallback.begin(), fallback.end());
  if (attribute != nullptr) stage.pay_for(*attribute);
  if (attribute != nullptr && attribute->is_animated()) {
    if (std::optional<Values> values = read_animation(stage, *attribute, fallback, prim.subject(name)))
      return std::move(*values);
  }
  if (attribute != nullptr && !attribute->default_value.empty()) {
    Scanner in = stage.scan(attribute->default_value);
    numbers.clear();
    NumberReader{stage.reading, prim.subject(name), fallback.size()}.read(in, numbers);
    if (numbers.size() != fallback.size()) refuse_size(in, fallback.size(), prim.subject(name));
  }
  Values values;
  for (const double number : numbers) values.curves.push_back(std::make_shared<AnimCurve>(number));
  return values;
}

std::optional<Values> read_any_values(const Stage& stage, const Prim& prim, std::string_view name) {
  const Attribute& attribute = *prim.find(name);
  const std::string_view type = attribute.type;
  // An array of single numbers may be blend shape weights. Other arrays describe geometry.
  const bool fits_track = attribute.is_array ? type == "float" || type == "double" || type == "half"
                                             : is_among(type, kRealTypes) || is_among(type, kWholeTypes);
  if (!fits_track) return std::nullopt;
  std::optional<Values> values = read_animation(stage, attribute, {}, prim.subject(name));
  if (values && is_quaternion(attribute) && values->curves.size() != 4)
    refuse_size(stage.scan(attribute.samples.empty() ? attribute.spline : attribute.samples), 4,
                prim.subject(name));
  return values;
}

}  // namespace keyrail::usda
