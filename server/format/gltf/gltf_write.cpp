// A track or a camera as a glTF: one node, and one animation that moves it.

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "camera/shot/shot_keys.hpp"
#include "curve/base/number_text.hpp"
#include "document/change/build.hpp"
#include "format/common/json_node.hpp"
#include "format/common/writing.hpp"
#include "format/gltf/builder.hpp"
#include "format/gltf/float_keys.hpp"
#include "format/gltf/gltf.hpp"

namespace keyrail {
namespace gltf {
namespace {

/// The rest of the tolerance is for rounding to floats.
constexpr double kFittingShare = 0.7;

std::string array_json(std::span<const double> numbers) {
  std::string text;
  JsonWriter(text).numbers(numbers);
  return text;
}

/// What a track moves.
enum class NodeProperty : std::uint8_t { translation, scale, weights, rotation };
constexpr auto kNodeProperties = choices<NodeProperty>({{"translation", NodeProperty::translation},
                                                        {"scale", NodeProperty::scale},
                                                        {"weights", NodeProperty::weights},
                                                        {"rotation", NodeProperty::rotation}});

/// A track of three numbers that came from a glTF goes back as what it was.
std::optional<NodeProperty> imported_property(const ExportJob& job) {
  const std::optional<std::string> kept = kept_in_meta(job.document, "gltf");
  const std::optional<std::string> path = kept ? object_member(*kept, "path") : std::nullopt;
  for (const NodeProperty property : {NodeProperty::scale, NodeProperty::weights}) {
    if (path == json_string(kNodeProperties.name_of(property))) return property;
  }
  return std::nullopt;
}

/// What to add to the file's times to get the wanted ones. glTF has no time before 0, and its floats cannot
/// tell apart the frames of a recording that is timed by the calendar.
double time_offset(const Excerpt& excerpt) {
  constexpr double kDay = 86'400;
  return excerpt.start < 0 || excerpt.start > kDay ? excerpt.start : 0;
}

class Writer {
 public:
  explicit Writer(const ExportJob& job)
      : job_(job),
        excerpt_(job.excerpt),
        style_(job.parameters.choice("interpolation", kKeyStyles).value_or(KeyStyle::keep)),
        tolerance_(job.parameters.positive("tolerance").value_or(Accuracy{}.tolerance)),
        offset_(time_offset(job.excerpt)),
        node_{{{"name", json_string(job.name)}}} {}

  ExportedFile run(GltfContainer container) && {
    job_.model.visit([&](const ValueTrack& value) { add_track(*value.track); },
                     [&](const RotationTrackPtr& track) { add_rotation(*track); },
                     [&](const CameraPtr& camera) { add_camera(*camera); },
                     [](const SurfacePtr&) { throw std::logic_error("A surface has no animation."); });
    members_.set("scene", "0");
    members_.set("scenes", R"([{"nodes":[0]}])");
    members_.set("nodes", '[' + node_.json() + ']');
    Header animation{{{"name", json_string(job_.name)}}};
    if (const Header own = extras(); !own.members.empty())
      animation.set("extras", R"({"keyrail":)" + own.json() + '}');
    std::string bytes = std::move(builder_).finish(std::move(members_), std::move(animation), container);
    return {section_pieces({{std::move(bytes)}}), max_error_, warnings()};
  }

 private:
  [[nodiscard]] PlainOptions plain_options(std::size_t components) const {
    // A cubic key has a time, a value and two tangents.
    const std::size_t most = std::min(job_.limits.keys, job_.limits.reply_numbers / (1 + 3 * components));
    return {{kFittingShare * tolerance_, most}, style_};
  }

  TrackSpec as_floats(const PlainKeys& exact, double unit = 1) {
    PlainKeys keys = float_keys(exact, excerpt_.document_time(offset_), tolerance_ * unit);
    // A spline needs two keys.
    if (keys.spec.keys() == 1) {
      TrackSpec single{{.interpolation = Interpolation::step}};
      single.add_key(keys.spec.times.front(), keys.spec.value(0));
      keys.spec = std::move(single);
    }
    has_tangents_ = has_tangents_ || keys.spec.settings.interpolation == Interpolation::hermite;
    max_error_ = std::max(max_error_, keys.max_error / unit);
    return std::move(keys.spec);
  }

  void animate(NodeProperty property, const PlainKeys& exact) {
    const TrackSpec keys = as_floats(exact);
    const std::string_view path = kNodeProperties.name_of(property);
    Vector first(keys.value(0));
    node_.set(path, array_json(property == NodeProperty::rotation ? first / norm(first) : first));
    builder_.add_channel(keys, property == NodeProperty::weights ? 1 : keys.dimension,
                         R"({"node":0,"path":)" + json_string(path) + '}');
  }

  /// Weights need a mesh with as many morph targets. This one is a triangle that none of them changes.
  void add_morph_mesh(std::size_t targets) {
    constexpr std::array<double, 9> kTriangle{0, 0, 0, 1, 0, 0, 0, 1, 0};
    std::string mesh;
    JsonWriter json(mesh);
    json.begin_array().begin_object().key("primitives").begin_array().begin_object();
    json.key("attributes")
        .begin_object()
        .key("POSITION")
        .number(builder_.add_accessor(kTriangle, 3))
        .end_object();
    const std::size_t unchanged = builder_.add_accessor(std::array<double, kTriangle.size()>{}, 3);
    json.key("targets").begin_array();
    for (std::size_t i = 0; i < targets; ++i)
      json.begin_object().key("POSITION").number(unchanged).end_object();
    json.end_array().end_object().end_array().end_object().end_array();
    members_.set("meshes", std::move(mesh));
    node_.set("mesh", "0");
  }

  [[noreturn]] static void refuse_property(NodeProperty suitable) {
    throw Problem::in_query("bad_parameter", "property",
                            "This track does not suit that property. It can be a node's " +
                                std::string(kNodeProperties.name_of(suitable)) + ".");
  }

  template <class AnyTrack>
  [[nodiscard]] BezierPath part_of(const AnyTrack& track, const PlainOptions& options) const {
    return fit_beziers(signal_of(track, excerpt_.span.start, excerpt_.span.end), options.source_accuracy());
  }

  void add_track(const Track& track) {
    const std::size_t dimension = track.dimension();
    const NodeProperty natural = dimension == 3 ? NodeProperty::translation : NodeProperty::weights;
    const NodeProperty property =
        job_.parameters.choice("property", kNodeProperties)
            .value_or(dimension == 3 ? imported_property(job_).value_or(natural) : natural);
    if (property == NodeProperty::rotation || (dimension != 3 && property != natural))
      refuse_property(natural);
    if (property == NodeProperty::weights) add_morph_mesh(dimension);
    const PlainOptions options = plain_options(dimension);
    PlainKeys keys = plain_keys(
        excerpt_.is_whole ? bezier_path(track, options.source_accuracy()) : part_of(track, options),
        Metric::distance, options);
    Excerpt::subtract(keys.spec, excerpt_.origin);
    animate(property, keys);
  }

  void add_rotation(const RotationTrack& track) {
    const std::optional<NodeProperty> property = job_.parameters.choice("property", kNodeProperties);
    if (property && property != NodeProperty::rotation) refuse_property(NodeProperty::rotation);
    const PlainOptions options = plain_options(4);
    animate(NodeProperty::rotation, excerpt_.is_whole
                                        ? plain_keys(track, options)
                                        : plain_keys(part_of(track, options), Metric::rotation, options));
  }

  void add_camera(const Camera& camera) {
    PlainShot shot = plain_keys(camera, Space::gltf, plain_options(8));
    Excerpt::subtract(shot.position.spec, to_vector(excerpt_.origin_in(camera, Space::gltf)));
    animate(NodeProperty::translation, shot.position);
    animate(NodeProperty::rotation, shot.rotation);
    const Frustum frustum = camera.frustum(camera.span().start, Space::gltf);
    const std::string_view type = camera.is_orthographic() ? "orthographic" : "perspective";
    Header view =
        camera.is_orthographic() ? add_orthographic(camera, frustum) : add_perspective(shot.fov, frustum);
    view.set("znear", json_number(frustum.near));
    view.set("zfar", json_number(frustum.far));
    Header lens{{{"name", json_string(job_.name)}, {"type", json_string(type)}}};
    lens.set(type, view.json());
    members_.set("cameras", '[' + lens.json() + ']');
    node_.set("camera", "0");
  }

  Header add_perspective(const PlainKeys& fov, const Frustum& frustum) {
    animate_lens("perspective/yfov", fov, kRadiansPerDegree);
    return {{{"yfov", json_number(frustum.fov * kRadiansPerDegree)},
             {"aspectRatio", json_number(frustum.aspect)}}};
  }

  /// glTF gives half the picture's width and height.
  Header add_orthographic(const Camera& camera, const Frustum& frustum) {
    const PlainKeys height = plain_keys(camera, channel_named("ortho_height"), Space::gltf, plain_options(1));
    animate_lens("orthographic/xmag", height, frustum.aspect / 2);
    animate_lens("orthographic/ymag", height, 0.5);
    return {{{"xmag", json_number(frustum.ortho_height * frustum.aspect / 2)},
             {"ymag", json_number(frustum.ortho_height / 2)}}};
  }

  /// Adds a channel for a property of the camera, which is `factor` times the keys, unless they stand still.
  void animate_lens(const std::string& property, PlainKeys keys, double factor) {
    if (stands_still(keys.spec)) return;
    map_rows(keys.spec, [&](const Vector& row) { return row * factor; });
    keys.max_error *= factor;
    const std::string extension = json_string(kPointerExtension);
    builder_.add_channel(as_floats(keys, factor), 1,
                         R"({"path":"pointer","extensions":{)" + extension + R"(:{"pointer":)" +
                             json_string("/cameras/0/" + property) + "}}}");
    members_.set("extensionsUsed", '[' + extension + ']');
  }

  /// What Keyrail needs to read the file back as it was.
  [[nodiscard]] Header extras() const {
    Header own;
    const Span& span = excerpt_.span;
    if (offset_ != 0) own.set("time_offset", json_number(offset_));
    if (span.before != Extrapolation::hold)
      own.set("before", json_string(kExtrapolations.name_of(span.before)));
    if (span.after != Extrapolation::hold) own.set("after", json_string(kExtrapolations.name_of(span.after)));
    if (job_.model.is_scalar()) own.set("scalar", "true");
    return own;
  }

  [[nodiscard]] std::vector<Warning> warnings() const {
    std::vector<Warning> all;
    if (offset_ != 0)
      all.push_back(
          {"shifted", "glTF cannot hold these times, so its 0 stands for " + number_text(offset_) + "."});
    // A start within the first second is only a first frame that is numbered 1.
    if (offset_ == 0 && excerpt_.start > 1 && !job_.parameters.has("start")) {
      all.push_back({"late_start", "Players start a clip at 0, so this one stands still for " +
                                       roughly(excerpt_.start) + " s first. To begin at once, set start=0."});
    }
    if (max_error_ > tolerance_) {
      all.push_back(
          {"imprecise", "glTF's 32-bit numbers raise the error to " + number_text(max_error_) +
                            ". Set start=0, and origin to a point near the motion, or export a CSV."});
    }
    if (has_tangents_)
      all.push_back(
          {"tangents",
           "Blender's importer ignores a glTF's tangents. For Blender, set interpolation to linear."});
    return all;
  }

  const ExportJob& job_;
  const Excerpt& excerpt_;
  KeyStyle style_;
  double tolerance_;
  double offset_;
  Builder builder_;
  Header members_;
  Header node_;
  double max_error_ = 0;
  bool has_tangents_ = false;
};

}  // namespace
}  // namespace gltf

ExportedFile write_gltf(const ExportJob& job, GltfContainer container) {
  return gltf::Writer(job).run(container);
}

}  // namespace keyrail
