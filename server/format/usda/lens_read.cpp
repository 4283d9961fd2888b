// A Camera prim's lens. The defaults are those of the UsdGeomCamera schema.

#include <algorithm>
#include <cmath>
#include <utility>

#include "camera/aim/lens.hpp"
#include "camera/channels.hpp"
#include "document/change/build.hpp"
#include "format/anim/endings.hpp"
#include "format/anim/keys.hpp"
#include "format/usda/camera_read.hpp"
#include "format/usda/values.hpp"

namespace keyrail::usda {
namespace {

using anim::CurvePtr;

constexpr double kDefaultFocalLength = 50;
constexpr double kDefaultWidth = 20.955;
constexpr double kDefaultHeight = 15.2908;
constexpr double kDefaultNear = 1;
constexpr double kDefaultFar = 1'000'000;

/// No film is this many millimetres wide, but the smallest sensors are, once taken 100 times too large.
constexpr double kImpossibleSensor = 300;

class LensReader {
 public:
  LensReader(const Stage& stage, const Prim& prim, Document& camera, Used& used)
      : stage_(stage),
        reading_(stage.reading),
        prim_(prim),
        camera_(camera),
        used_(used),
        width_(positive_curve("horizontalAperture", kDefaultWidth)),
        height_(positive_curve("verticalAperture", kDefaultHeight)) {}

  void run(std::optional<LensUnits> units) {
    read_aspect();
    const bool is_orthographic = projection() == "orthographic";
    if (is_orthographic) {
      set_scaled(KeyField::ortho_height, {height_}, {stage_.metres_per_unit / kTenthsPerUnit});
    } else {
      read_zoom(units);
    }
    read_shift();
    read_planes(is_orthographic);
    read_depth_of_field(KeyField::focus_distance, "focusDistance", stage_.metres_per_unit);
    read_depth_of_field(KeyField::f_stop, "fStop", 1);
    warn_of_the_rest();
  }

 private:
  Values values(std::string_view name, const Vector& fallback) {
    used_.insert(prim_.find(name));
    return read_values(stage_, prim_, name, fallback);
  }

  CurvePtr curve(std::string_view name, double fallback) { return values(name, {fallback}).curves.front(); }

  CurvePtr positive_curve(std::string_view name, double fallback) {
    CurvePtr given = curve(name, fallback);
    if (given->least_value() > 0) return given;
    reading_.warn("dropped", "A lens length that is not always above 0 was replaced by its default",
                  prim_.subject(name));
    used_.erase(prim_.find(name));
    return std::make_shared<anim::AnimCurve>(fallback);
  }

  [[nodiscard]] double first(const CurvePtr& own) const { return own->at(stage_.range.start); }

  void set_scaled(KeyField channel, std::vector<CurvePtr> curves, const Vector& factors) {
    Values parts{std::move(curves)};
    anim::CurveGroup group;
    parts.add_to(group);
    const Span span = anim::align(group, anim::Dependence::linear, stage_.range, prim_.name, reading_);
    TrackSpec spec = anim::merge(group, span, anim::Measure::length, prim_.name, reading_);
    anim::scale_keys(spec, factors);
    set_channel(camera_, channel, spec);
  }

  /// For a channel that is some other function of the curves' values.
  template <class Compute>
  void set_computed(KeyField channel, std::vector<CurvePtr> curves, const Compute& compute) {
    Values parts{std::move(curves)};
    anim::CurveGroup group;
    parts.add_to(group);
    const Span span = anim::align(group, anim::Dependence::general, stage_.range, prim_.name, reading_);
    const auto at = [&](double time, Side side) { return compute(parts.at(time, side)); };
    set_channel(camera_, channel, anim::follow({at, group, span}, prim_.name, reading_));
  }

  std::string_view projection() {
    const Attribute* attribute = prim_.find("projection");
    if (attribute == nullptr) return {};
    if (attribute->samples.empty())
      return attribute->default_value.empty() ? "" : stage_.scan(attribute->default_value).string();
    // It stays out of `used`, which earns it the warning that its animation was left out.
    Scanner in = stage_.scan(attribute->samples);
    in.expect('{');
    in.number();
    in.expect(':');
    return in.take("None") ? "" : in.string();
  }

  void read_aspect() {
    constexpr double kSameAspect = 1e-5;
    const double aspect = first(width_) / first(height_);
    camera_.header.set("aspect", json_number(aspect));
    const auto differs = [&](double time) {
      return std::abs(width_->at(time) / height_->at(time) / aspect - 1) > kSameAspect;
    };
    if (std::ranges::any_of(width_->times(), differs) || std::ranges::any_of(height_->times(), differs)) {
      reading_.warn(
          "dropped",
          "The picture changes shape, but a camera has one aspect. The first was kept, and the vertical "
          "field of view is the file's at all times",
          prim_.name);
    }
  }

  /// Millimetres per unit of the file's lens lengths.
  double lens_scale(std::optional<LensUnits> units) {
    const double by_schema = stage_.metres_per_unit * (kMillimetresPerMetre / kTenthsPerUnit);
    if (units) return *units == LensUnits::tenths ? by_schema : 1;
    if (by_schema <= 1 || std::max(first(width_), first(height_)) * by_schema < kImpossibleSensor)
      return by_schema;
    reading_.warn(
        "assumed",
        "In tenths of a scene unit, as the schema has it, the lens would be far too large, so it was read "
        "as millimetres. To change that, give lens_units=tenths",
        prim_.name);
    return 1;
  }

  void read_zoom(std::optional<LensUnits> units) {
    const CurvePtr focal_length = positive_curve("focalLength", kDefaultFocalLength);
    const double scale = lens_scale(units);
    const double height = first(height_);
    camera_.header.set("sensor_width", json_number(first(width_) * scale));
    camera_.header.set("sensor_height", json_number(height * scale));
    camera_.header.set("sensor_fit", json_string(kSensorFits.name_of(SensorFit::vertical)));
    if (!height_->moves()) {
      set_scaled(KeyField::focal_length, {focal_length}, {scale});
      return;
    }
    reading_.warn(
        "assumed",
        "The aperture is animated, but a camera has one sensor. Its focal length is the one that gives the "
        "same field of view on the first",
        prim_.name);
    set_computed(KeyField::fov, {focal_length, height_}, [](const Vector& lens) {
      return Vector{clamp_to_range(fov_from_focal_length(lens[0], lens[1]), ValueRange::view_angle)};
    });
  }

  void read_shift() {
    const CurvePtr x = curve("horizontalApertureOffset", 0);
    const CurvePtr y = curve("verticalApertureOffset", 0);
    if (!x->moves() && !y->moves() && first(x) == 0 && first(y) == 0) return;
    if (!width_->moves() && !height_->moves()) {
      set_scaled(KeyField::shift, {x, y}, {1 / first(width_), 1 / first(height_)});
    } else {
      set_computed(KeyField::shift, {x, y, width_, height_},
                   [](const Vector& lens) { return Vector{lens[0] / lens[2], lens[1] / lens[3]}; });
    }
  }

  void read_planes(bool is_orthographic) {
    const Values range = values("clippingRange", {kDefaultNear, kDefaultFar});
    const double near = range.curves[0]->least_value() * stage_.metres_per_unit;
    const double far = range.curves[1]->greatest_value() * stage_.metres_per_unit;
    if (far <= near || (near <= 0 && !is_orthographic)) {
      reading_.warn("dropped",
                    "Clipping planes that are not in front of the camera, or not in order, were left out",
                    prim_.name);
      return;
    }
    if (range.moves())
      reading_.warn("dropped", "An animated clippingRange became the one range that covers all of it",
                    prim_.name);
    camera_.header.set("near", json_number(near));
    camera_.header.set("far", json_number(far));
  }

  /// Zero, the default, turns depth of field off.
  void read_depth_of_field(KeyField channel, std::string_view name, double scale) {
    const CurvePtr given = curve(name, 0);
    const double least = given->least_value();
    if (least == 0 && given->greatest_value() == 0) return;
    if (least > 0 || (least == 0 && channel == KeyField::focus_distance)) {
      set_scaled(channel, {given}, {scale});
      return;
    }
    used_.erase(prim_.find(name));
    reading_.warn("dropped",
                  "An fStop that reaches 0, or a focusDistance below 0, was left out of its camera",
                  prim_.subject(name));
  }

  void warn_of_the_rest() {
    for (const auto& [name, attribute] : prim_.attributes) {
      const bool is_other_setting = name.starts_with("shutter:") || name.starts_with("exposure") ||
                                    name == "clippingPlanes" || name == "stereoRole";
      const std::string_view value = attribute.default_value;
      if (is_other_setting && !value.empty() && value != "0" && value != "[]" && value != "\"mono\"") {
        reading_.warn("dropped", "A camera has no shutter, exposure, stereo role or further clipping planes",
                      prim_.subject(name));
      }
    }
  }

  const Stage& stage_;
  anim::Reading& reading_;
  const Prim& prim_;
  Document& camera_;
  Used& used_;
  CurvePtr width_;
  CurvePtr height_;
};

}  // namespace

void read_lens(const Stage& stage, const Prim& prim, std::optional<LensUnits> units, Document& camera,
               Used& used) {
  LensReader(stage, prim, camera, used).run(units);
}

}  // namespace keyrail::usda
