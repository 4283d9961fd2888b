// An AnimationCurve's keys. The file has no slopes for auto and TCB tangents, so the reader computes them.
// Autodesk does not publish the rules; these are the ones that the ufbx project measured.

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

#include "curve/base/work_watch.hpp"
#include "format/fbx/key_flags.hpp"
#include "format/fbx/take.hpp"

namespace keyrail::fbx {
namespace {

/// From this version on, an ASCII file writes the bits of a key's floats as integers.
constexpr std::int64_t kFirstVersionWithFloatBits = 7200;
/// A key this near to a frame, as a share of a frame, is meant to be on it. Ticks cannot hold NTSC frames.
constexpr double kFrameSlack = 1e-4;
/// Half a tick, and a little for the rounding of seconds.
constexpr double kTickRounding = 0.6;
/// A "constant next" key has its own value only at its own time. The jump comes this many seconds later.
constexpr double kJumpDelay = 1e-6;

/// What a run of keys shares.
struct Attribute {
  std::uint32_t flags = kLinearKey;
  /// The slope that leaves the key, the one that reaches the next, and their weights. For auto tangents the
  /// slopes are biases, and for TCB the three are tension, continuity and bias.
  std::array<float, 3> data{};

  [[nodiscard]] bool has(std::uint32_t flag) const { return (flags & flag) != 0; }
  [[nodiscard]] bool is_cubic() const { return has(kCubicKey) && !has(kConstantKey); }

  [[nodiscard]] double weight(std::uint32_t flag) const {
    if (!is_cubic() || !has(flag) || has(kTcbTangent)) return kPlainWeight;
    const auto both = std::bit_cast<std::uint32_t>(data[2]);
    const std::uint32_t steps = flag == kWeightedOut ? both & 0xFFFFU : both >> 16U;
    return steps == kPlainWeightSteps ? kPlainWeight : std::min(1.0, steps / kWeightSteps);
  }
};

/// The segment on one side of a key.
struct Chord {
  double slope = 0;
  double duration = 0;  ///< 0 if there is none.
  double weight = kPlainWeight;
};

/// A bias is a percentage. Past 500 it also adds a slope of its own.
double extra_slope(double bias, double direction) {
  const double excess = std::max(0.0, std::abs(bias) / 100 - 5);
  return std::copysign(40 * excess * excess, direction);
}

double auto_end_slope(const Chord& chord, const Attribute& key, double bias) {
  if (key.has(kNoOvershoot) || (key.has(kClamped) && chord.slope == 0)) return 0;
  return chord.slope + (key.has(kTimeIndependent) ? 0 : extra_slope(bias, bias));
}

double auto_slope(const Chord& left, const Chord& right, const Attribute& key, double bias) {
  if (left.duration == 0) return auto_end_slope(right, key, bias);
  if (right.duration == 0) return auto_end_slope(left, key, bias);
  if (key.has(kClamped) && (left.slope == 0 || right.slope == 0)) return 0;
  // The mean of the line through both neighbours and of the parabola through all three keys.
  double slope = (left.slope + right.slope) / 2;
  if (key.has(kTimeIndependent)) {
    slope = (left.slope * left.duration + right.slope * right.duration) / (left.duration + right.duration);
  } else {
    constexpr double kSameSlope = 1e-5;
    const double pull = (bias > 0 ? right.slope : left.slope) - slope;
    slope += pull * std::abs(bias) / 100 + extra_slope(bias, std::abs(pull) > kSameSlope ? pull : bias);
  }
  if (!key.has(kNoOvershoot)) return slope;
  const double sign = slope < 0 ? -1 : 1;
  const auto steepest = [&](const Chord& chord) {
    return chord.weight > 0 ? std::max(0.0, sign * chord.slope / chord.weight) : 0.0;
  };
  return sign * std::min({std::abs(slope), steepest(left), steepest(right)});
}

/// Kochanek and Bartels' rule, on the chords' slopes.
double tcb_slope(const Chord& left, const Chord& right, const Attribute& key, Side side) {
  const double tension = key.data[0];
  const double continuity = side == Side::leaving ? key.data[1] : -key.data[1];
  const double bias = key.data[2];
  const double share = left.duration > 0 && right.duration > 0 ? 0.5 : 1;
  return share * (1 - tension) *
         ((1 + bias) * (1 + continuity) * left.slope + (1 - bias) * (1 - continuity) * right.slope);
}

Ending read_ending(const Record& record) {
  const Value repetition = record["Repetition"].value();
  Ending ending;
  switch (record["Type"].value().integer) {
    case 'A':
      ending.mode = Extrapolation::loop_offset;
      break;
    case 'K':
      ending.mode = Extrapolation::linear;
      break;
    case 'M':
      ending.mode = Extrapolation::ping_pong;
      break;
    case 'R':
      ending.mode = Extrapolation::loop;
      break;
    default:
      return {};
  }
  // The count has 32 bits, and all of them set, with or without a sign, mean for ever.
  const auto count = repetition.is_number ? static_cast<std::int32_t>(repetition.integer) : -1;
  if (count == 0 || (count > 0 && ending.mode == Extrapolation::linear)) return {};
  if (count > 0 && count < std::numeric_limits<std::int32_t>::max()) ending.cycles = count;
  return ending;
}

class CurveReader {
 public:
  CurveReader(const Record& record, Reading& reading) : record_(record), reading_(reading) {}

  AnimCurve run(double rest) && {
    AnimCurve curve(rest);
    const std::size_t keys = record_["KeyTime"].array_size();
    reading_.check_keys(keys);
    reading_.spend(keys + record_.descendants);
    if (keys == 0) return curve;
    read_times();
    read_values();
    read_attributes();
    curve.before = read_ending(record_["Pre-Extrapolation"]);
    curve.after = read_ending(record_["Post-Extrapolation"]);
    curve.reserve(keys);
    curve.add(times_.front(), values_.front());
    for (std::size_t key = 0; key + 1 < keys; ++key) add_segment(key, curve);
    return curve;
  }

 private:
  void read_times() {
    const Scene& scene = reading_.scene;
    const std::vector<std::int64_t> ticks = record_["KeyTime"].integers();
    if (!std::ranges::is_sorted(ticks)) refuse_damaged("a curve's key times go backwards");
    const auto seconds = [&](std::size_t key) {
      return static_cast<double>(ticks[key]) / scene.ticks_per_second;
    };
    const double slack = scene.rate.time_of(kFrameSlack);
    times_.reserve(ticks.size());
    for (std::size_t key = 0; key < ticks.size(); ++key) {
      const double time = seconds(key);
      const double frame = scene.rate.time_of(std::round(time * scene.rate.fps())) + 0.0;
      // Two keys that are a moment apart make a jump, and must stay in that order.
      const bool is_alone = (key == 0 || time - seconds(key - 1) > 2 * slack) &&
                            (key + 1 == ticks.size() || seconds(key + 1) - time > 2 * slack);
      times_.push_back(std::abs(frame - time) <= (is_alone ? slack : kTickRounding / scene.ticks_per_second)
                           ? frame
                           : time);
    }
  }

  void read_values() {
    const Record& values =
        record_["KeyValueFloat"].exists() ? record_["KeyValueFloat"] : record_["KeyValueDouble"];
    if (values.array_size() != times_.size())
      refuse_damaged("a curve has more or fewer values than key times");
    values_ = values.numbers();
    if (!std::ranges::all_of(values_, [](double value) { return std::isfinite(value); }))
      refuse_damaged("a curve has a value that is not a finite number");
  }

  [[nodiscard]] std::vector<float> attribute_floats(const Record& data) const {
    const bool has_bits =
        data.encoding == Encoding::text && reading_.scene.version >= kFirstVersionWithFloatBits;
    std::vector<float> floats;
    for (const double number : data.numbers()) {
      const Value value = real_value(number);
      const bool is_bits = has_bits && number == static_cast<double>(value.integer);
      const bool fits = std::abs(number) <= std::numeric_limits<float>::max();
      const float plain = fits ? static_cast<float>(number) : std::numeric_limits<float>::quiet_NaN();
      floats.push_back(is_bits ? std::bit_cast<float>(static_cast<std::uint32_t>(value.integer)) : plain);
    }
    return floats;
  }

  /// They are run-length coded. A curve with none is linear.
  void read_attributes() {
    constexpr std::size_t kFloatsPerRun = 4;
    const Record& data = record_["KeyAttrDataFloat"];
    const std::size_t runs = record_["KeyAttrFlags"].array_size();
    if (runs > times_.size() || record_["KeyAttrRefCount"].array_size() != runs ||
        data.array_size() != kFloatsPerRun * runs)
      refuse_damaged("a curve's key attributes do not match its keys");
    const std::vector<std::int64_t> flags = record_["KeyAttrFlags"].integers();
    const std::vector<std::int64_t> counts = record_["KeyAttrRefCount"].integers();
    const std::vector<float> floats = attribute_floats(data);
    for (std::size_t run = 0; run < runs; ++run) {
      const float* own = &floats[kFloatsPerRun * run];
      const auto left = static_cast<std::int64_t>(times_.size() - attributes_.size());
      attributes_.insert(attributes_.end(),
                         static_cast<std::size_t>(std::clamp<std::int64_t>(counts[run], 0, left)),
                         {static_cast<std::uint32_t>(flags[run]), {own[0], own[1], own[2]}});
    }
    // The last key starts no segment, and some programs leave it out of the count.
    if (runs > 0 && attributes_.size() + 1 < times_.size())
      refuse_damaged("a curve has keys with no attributes");
    attributes_.resize(times_.size(), attributes_.empty() ? Attribute{} : Attribute(attributes_.back()));
  }

  /// The chord that leaves a key, with the weight at one of its ends.
  [[nodiscard]] Chord chord(std::size_t key, std::uint32_t weighted) const {
    if (key + 1 >= times_.size() || times_[key + 1] <= times_[key]) return {};
    const double duration = times_[key + 1] - times_[key];
    return {(values_[key + 1] - values_[key]) / duration, duration, attributes_[key].weight(weighted)};
  }

  /// A key's own mode decides both of its slopes, but its arriving one is stored with the key before it.
  [[nodiscard]] double slope(std::size_t key, Side side) const {
    const Attribute& own = attributes_[key];
    double stored = own.data[0];
    if (side == Side::arriving)
      stored = attributes_[key - 1].has(kTcbTangent) ? 0 : attributes_[key - 1].data[1];
    if (!own.is_cubic() || (own.has(kUserTangent) && !own.has(kTcbTangent))) return stored;
    const Chord left = key > 0 ? chord(key - 1, kWeightedNextIn) : Chord{};
    const Chord right = chord(key, kWeightedOut);
    if (own.has(kTcbTangent)) return tcb_slope(left, right, own, side);
    return auto_slope(left, right, own, side == Side::leaving ? stored : -stored);
  }

  void add_segment(std::size_t key, AnimCurve& curve) const {
    WorkWatch::step();
    const Attribute& own = attributes_[key];
    const double start = times_[key];
    const double end = times_[key + 1];
    std::optional<Handles> handles;
    if (own.has(kConstantKey)) {
      const double jump = own.has(kConstantNext) ? start + std::min(kJumpDelay, (end - start) / 2) : end;
      curve.add(jump, values_[key]);
      curve.add(jump, values_[key + 1]);
    } else if (own.is_cubic()) {
      handles = {slope(key, Side::leaving), slope(key + 1, Side::arriving), own.weight(kWeightedOut),
                 own.weight(kWeightedNextIn)};
      if (!std::isfinite(handles->out + handles->in))
        refuse_damaged("a curve has a slope that is not finite");
    }
    curve.add(end, values_[key + 1], handles);
  }

  const Record& record_;
  Reading& reading_;
  std::vector<double> times_;
  std::vector<double> values_;
  std::vector<Attribute> attributes_;
};

}  // namespace

AnimCurve read_curve(const Object& curve, double rest, Reading& reading) {
  return CurveReader(*curve.record, reading).run(rest);
}

}  // namespace keyrail::fbx
