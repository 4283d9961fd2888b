// A camera attribute's lens: its film back, its picture, and the curves of its zoom, focus and film offset.

#include <algorithm>
#include <array>
#include <cmath>

#include "camera/aim/lens.hpp"
#include "document/change/build.hpp"
#include "format/anim/keys.hpp"
#include "format/fbx/documents.hpp"
#include "format/fbx/lens_modes.hpp"

namespace keyrail::fbx {
namespace {

// What Autodesk's library gives a camera whose file says nothing.
constexpr double kDefaultFilmWidth = 0.816;
constexpr double kDefaultFilmHeight = 0.612;
constexpr double kDefaultAspectWidth = 320;
constexpr double kDefaultAspectHeight = 200;
constexpr double kDefaultFieldOfView = 25.115;
constexpr double kDefaultFieldOfViewXy = 40;
constexpr double kDefaultFocalLength = 34.89327;
constexpr double kDefaultNear = 10;
constexpr double kDefaultFar = 4000;

/// Blender wrote the focus distance 1,000 times too large at least until this release.
constexpr BlenderVersion kLastWithLargeFocus{4, 1};

double half_tangent(double degrees) { return std::tan(degrees * kRadiansPerDegree / 2); }

class LensReader {
 public:
  LensReader(const Object& model, Take& take, Document& camera)
      : model_(model), lens_(*camera_of(model)), take_(take), reading_(take.reading()), camera_(camera) {}

  void run() {
    read_picture();
    if (lens_.number("CameraProjectionType", 0) == 1) {
      read_ortho_height();
    } else {
      read_zoom();
    }
    read_shift();
    read_planes();
    read_focus();
    warn_of_film_moves();
    // These repeat the zoom that was read, or mean nothing to an orthographic camera.
    for (const char* name : {"FocalLength", "FieldOfView", "FieldOfViewX", "FieldOfViewY"})
      take_.pass_over(lens_, name);
  }

 private:
  template <class Mode>
  [[nodiscard]] Mode choice(std::string_view name, Mode otherwise, Mode last) const {
    const double number = lens_.number(name, -1);
    return number >= 0 && number <= static_cast<double>(last) ? static_cast<Mode>(static_cast<int>(number))
                                                              : otherwise;
  }

  [[nodiscard]] double positive(std::string_view name, double otherwise) const {
    const double number = lens_.number(name, otherwise);
    return number > 0 ? number : otherwise;
  }

  CurvePtr curve(std::string_view name, double otherwise) {
    return take_.property(lens_, name, Vec3(otherwise)).curves[0];
  }

  void set(KeyField channel, std::vector<CurvePtr> curves, const Vector& factor) {
    CurveGroup group;
    for (CurvePtr& own : curves) group.push_back(&own);
    const Span span = take_.align(group, Dependence::linear, model_);
    TrackSpec spec = anim::merge(group, span, Measure::length, model_.name, reading_);
    scale_keys(spec, factor);
    set_channel(camera_, channel, spec);
  }

  /// Width over height, by the settings for rendering.
  [[nodiscard]] double render_aspect() const {
    const double width = positive("AspectWidth", kDefaultAspectWidth);
    const double height = positive("AspectHeight", kDefaultAspectHeight);
    const double pixel = positive("PixelAspectRatio", 1);
    switch (choice("AspectRatioMode", AspectMode::window_size, AspectMode::fixed_height)) {
      case AspectMode::fixed_resolution:
        return pixel * width / height;
      case AspectMode::fixed_width:
        return pixel / height;
      case AspectMode::fixed_height:
        return pixel * width;
      default:
        return width / height;
    }
  }

  /// Finds the picture's aspect, and which side of the film it fills.
  void read_picture() {
    mode_ = choice("ApertureMode", ApertureMode::vertical, ApertureMode::focal_length);
    gate_ = choice("GateFit", GateFit::none, GateFit::stretch);
    sensor_.width =
        positive("FilmWidth", kDefaultFilmWidth) * positive("FilmSqueezeRatio", 1) * kMillimetresPerInch;
    sensor_.height = positive("FilmHeight", kDefaultFilmHeight) * kMillimetresPerInch;
    const double film_aspect = sensor_.width / sensor_.height;
    aspect_ = render_aspect();
    bool fills_width = mode_ == ApertureMode::horizontal;
    if (mode_ == ApertureMode::focal_length || lens_.number("CameraProjectionType", 0) == 1) {
      const bool shows_whole_film = gate_ == GateFit::none || gate_ == GateFit::stretch;
      if (shows_whole_film) aspect_ = film_aspect;
      fills_width = shows_whole_film || gate_ == GateFit::horizontal ||
                    (gate_ == GateFit::fill && aspect_ > film_aspect) ||
                    (gate_ == GateFit::overscan && aspect_ < film_aspect);
    } else if (mode_ == ApertureMode::both) {
      const double ratio =
          half_tangent(curve_start("FieldOfViewX")) / half_tangent(curve_start("FieldOfViewY"));
      if (ratio > 0 && std::isfinite(ratio)) aspect_ = ratio;
    }
    sensor_.fit = fills_width ? SensorFit::horizontal : SensorFit::vertical;
    if (reading_.scene.blender && aspect_ < 1) {
      sensor_.fit = SensorFit::automatic;
      reading_.warn(
          "assumed",
          "Blender does not save how the sensor fits an upright picture, so it was taken to be Auto. "
          "Otherwise change the camera's sensor_fit",
          model_);
    }
    camera_.header.set("aspect", json_number(aspect_));
  }

  double curve_start(std::string_view name) {
    return curve(name, kDefaultFieldOfViewXy)->at(take_.span().start);
  }

  void read_zoom() {
    const CurvePtr focal_length = curve("FocalLength", kDefaultFocalLength);
    const CurvePtr angle = mode_ == ApertureMode::both ? curve("FieldOfViewY", kDefaultFieldOfViewXy)
                                                       : curve("FieldOfView", kDefaultFieldOfView);
    bool uses_length = mode_ == ApertureMode::focal_length;
    if (focal_length->moves() != angle->moves() && focal_length->moves() != uses_length) {
      uses_length = !uses_length;
      reading_.warn("assumed",
                    "The aperture mode names a lens property that stands still, so the one that is animated "
                    "was used",
                    model_);
    }
    const CurvePtr& zoom = uses_length ? focal_length : angle;
    if (zoom->least_value() <= 0 || (!uses_length && zoom->greatest_value() >= 180)) {
      reading_.warn("dropped", "A focal length or field of view that no lens can have was left out", model_);
      return;
    }
    camera_.header.set("sensor_width", json_number(sensor_.width));
    camera_.header.set("sensor_height", json_number(sensor_.height));
    camera_.header.set("sensor_fit", json_string(kSensorFits.name_of(sensor_.fit)));
    const bool is_vertical = mode_ == ApertureMode::vertical || mode_ == ApertureMode::both;
    const KeyField angle_channel = is_vertical ? KeyField::fov : KeyField::horizontal_fov;
    set(uses_length ? KeyField::focal_length : angle_channel, {zoom}, {1});
  }

  /// The size is that of the side which the gate fits. Blender writes it in metres, whatever the file's unit.
  void read_ortho_height() {
    const CurvePtr zoom = curve("OrthoZoom", 1);
    if (zoom->least_value() <= 0) {
      reading_.warn("dropped", "An orthographic camera with no size became a perspective one", model_);
      return;
    }
    const double metres = reading_.scene.blender ? 1 : kUnitsPerOrthoZoom * reading_.scene.metres_per_unit;
    set(KeyField::ortho_height, {zoom}, {sensor_.fit == SensorFit::horizontal ? metres / aspect_ : metres});
  }

  void read_shift() {
    const std::vector<CurvePtr> offsets{curve("FilmOffsetX", 0), curve("FilmOffsetY", 0)};
    if (std::ranges::none_of(offsets, [](const CurvePtr& own) { return own->moves() || own->at(0) != 0; }))
      return;
    const double inches = sensor_.picture_height(aspect_) / kMillimetresPerInch;
    set(KeyField::shift, offsets, {positive("FilmSqueezeRatio", 1) / (inches * aspect_), 1 / inches});
  }

  void read_planes() {
    const double near = lens_.number("NearPlane", kDefaultNear) * reading_.scene.metres_per_unit;
    const double far = lens_.number("FarPlane", kDefaultFar) * reading_.scene.metres_per_unit;
    if (near <= 0 || far <= near) {
      reading_.warn("dropped",
                    "Clipping planes that are not in front of the camera, or not in order, were left out",
                    model_);
      return;
    }
    camera_.header.set("near", json_number(near));
    camera_.header.set("far", json_number(far));
  }

  void read_focus() {
    constexpr double kBlendersFactor = 1000;
    const CurvePtr focus = curve("FocusDistance", 0);
    const bool is_given = lens_.own.find("FocusDistance") || !focus->times().empty();
    if (!is_given || focus->greatest_value() <= 0) return;
    if (focus->least_value() < 0) {
      reading_.warn("dropped", "A focus distance that goes below zero was left out", model_);
      return;
    }
    double metres = reading_.scene.metres_per_unit;
    const std::optional<BlenderVersion>& blender = reading_.scene.blender;
    if (blender && *blender <= kLastWithLargeFocus) {
      metres /= kBlendersFactor;
    } else if (blender && focus->least_value() > lens_.number("FarPlane", kDefaultFar)) {
      metres /= kBlendersFactor;
      reading_.warn(
          "assumed",
          "A focus distance beyond the far plane was divided by 1,000, since some releases of Blender "
          "write it that much too large",
          model_);
    }
    set(KeyField::focus_distance, {focus}, {metres});
  }

  void warn_of_film_moves() {
    constexpr std::array kMoves{"FilmTranslateX", "FilmTranslateY", "FilmRollValue", "OpticalCenterX",
                                "OpticalCenterY"};
    if (lens_.number("PreScale", 1) != 1 ||
        std::ranges::any_of(kMoves, [&](const char* name) { return lens_.number(name, 0) != 0; })) {
      reading_.warn("dropped",
                    "The film's pre-scale, translation and roll and the optical centre were left out",
                    model_);
    }
  }

  const Object& model_;
  const Object& lens_;
  Take& take_;
  Reading& reading_;
  Document& camera_;
  ApertureMode mode_ = ApertureMode::vertical;
  GateFit gate_ = GateFit::none;
  Sensor sensor_;
  double aspect_ = 1;
};

}  // namespace

void read_lens(const Object& model, Take& take, Document& camera) { LensReader(model, take, camera).run(); }

}  // namespace keyrail::fbx
