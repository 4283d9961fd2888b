// What all exports share: the part that is wanted, and the warnings for what a format cannot hold.

#include "format/export.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "curve/base/number_text.hpp"
#include "format/formats.hpp"
#include "format/samples/sampling.hpp"
#include "surface/surface.hpp"

namespace keyrail {
namespace {

ParameterList excerpt_parameters() {
  return {{"from", "TIME", "Export only from this time on"},
          {"to", "TIME", "Export only up to this time"},
          {"start", "TIME", "The time at which the file begins"},
          {"origin", "X,Y,Z", "A point to subtract, in the document's own space"}};
}

bool writer_takes(const FileFormat& format, Collection collection) {
  return format.writer && std::ranges::count(format.writer->collections, collection) > 0;
}

Vector read_origin(const Model& model, const Parameters& parameters) {
  const std::vector<double> numbers = parameters.numbers("origin");
  if (numbers.empty()) return {};
  const std::size_t dimension = model.visit(
      [](const ValueTrack& value) { return value.track->dimension(); },
      [](const CameraPtr&) { return std::size_t{3}; },
      [](const auto&) -> std::size_t {
        throw Problem::in_query("bad_parameter", "origin", "A rotation has no position. Leave origin out.");
      });
  if (numbers.size() != dimension)
    parameters.refuse("origin", std::to_string(dimension) + " numbers, separated by commas");
  return Vector(std::span(numbers));
}

Span read_span(const Model& model, const Parameters& parameters) {
  const Span& whole = model.span();
  // Only a CSV takes `by`, and its sampling reads distances itself.
  if (same_name(parameters.text("by").value_or(""), "distance")) return whole;
  const TimeRange range = read_range(parameters, {whole.start, whole.end});
  if (!std::isfinite(range.to - range.from)) parameters.refuse("to", "nearer to from");
  return range.from == whole.start && range.to == whole.end ? whole : Span{range.from, range.to};
}

Excerpt read_excerpt(const Model& model, const Parameters& parameters, StartTime allowed,
                     std::vector<Warning>& warnings) {
  constexpr double kDay = 86'400;
  const Span span = read_span(model, parameters);
  const std::optional<double> start = parameters.number("start");
  Excerpt excerpt{span, start.value_or(span.start), read_origin(model, parameters),
                  span.start == model.span().start && span.end == model.span().end, model.span()};
  const std::string shifted = "starts at 0, which stands for time " + number_text(span.start) + ".";
  if (allowed == StartTime::zero && std::exchange(excerpt.start, 0) != 0) {
    warnings.push_back({"shifted", "A file of this format always " + shifted});
  } else if (allowed == StartTime::within_a_day && !start && std::abs(span.start) > kDay) {
    excerpt.start = 0;
    warnings.push_back({"shifted", "The times look like calendar times, so the file " + shifted +
                                       " To choose another first time, set start."});
  }
  return excerpt;
}

Model model_within(const Model& model, const Excerpt& excerpt) {
  if (excerpt.is_whole || !model.camera()) return model;
  CameraSpec spec = model.camera()->spec();
  spec.span = excerpt.span;
  return Model(std::make_shared<const Camera>(std::move(spec)));
}

/// A lens channel that is not listed here is held by no format, so a new one is never lost in silence.
bool holds_channel(const Holds& holds, std::string_view name) {
  const auto known = choices<bool>({{"focus_distance", holds.focus_distance},
                                    {"f_stop", holds.f_stop},
                                    {"shift", holds.shift},
                                    {"ortho_height", holds.orthographic}});
  return holds.every_channel || known.find(name).value_or(false);
}

void warn_of_lost_lens(const Camera& camera, const Holds& holds, std::vector<Warning>& warnings) {
  const bool zooms = std::ranges::any_of(kCameraChannels, [&](const CameraChannel& channel) {
    return channel.role == CameraChannel::Role::zoom && camera.gives(channel);
  });
  if (zooms && !holds.field_of_view && !holds.every_channel)
    warnings.push_back({"dropped", "The format has no field of view (fov). A csv keeps it."});
  for (const CameraChannel* channel : given_lens_channels(camera)) {
    if (holds_channel(holds, channel->name)) continue;
    warnings.push_back(
        {"dropped", channel->name == "ortho_height"
                        ? "The format has no orthographic cameras, so ortho_height is lost and the camera is "
                          "a perspective one. A glb or a csv keeps it."
                        : "The format has no " + std::string(channel->name) + ". A csv keeps it."});
  }
}

void warn_of_losses(const ExportJob& job, const Holds& holds, std::vector<Warning>& warnings) {
  if (job.model.camera()) warn_of_lost_lens(*job.model.camera(), holds, warnings);
  const Span& span = job.excerpt.span;
  if (!holds.loops && (span.before != Extrapolation::hold || span.after != Extrapolation::hold)) {
    warnings.push_back({"dropped",
                        "The file holds the motion once. Set looping in its player, or export more laps with "
                        "from and to."});
  }
  const std::vector<double> jumps = holds.jumps ? std::vector<double>() : jump_times(job.model, span);
  if (jumps.empty()) return;
  warnings.push_back(
      {"blended_jump", "The motion jumps at time " + number_text(jumps.front()) +
                           (jumps.size() > 1 ? " and at " + std::to_string(jumps.size() - 1) + " more" : "") +
                           ". This format has no steps, so a player that blends between frames "
                           "will blend across. A glb or a usda keeps the jumps."});
}

ExportedFile write_file(const ExportSource& source, const FormatWriter& writer, const Parameters& parameters,
                        const Limits& limits) {
  ExportJob job{source.id,
                name_of(source.document).value_or(std::string(source.id)),
                source.document,
                source.model,
                {},
                parameters,
                limits,
                source.model};
  if (source.model.surface()) return writer.write(job);
  std::vector<Warning> warnings;
  job.excerpt = read_excerpt(source.model, parameters, writer.start, warnings);
  job.model = model_within(source.model, job.excerpt);
  ExportedFile file = writer.write(job);
  warn_of_losses(job, writer.holds, warnings);
  file.warnings.insert(file.warnings.end(), warnings.begin(), warnings.end());
  return file;
}

}  // namespace

ParameterList export_parameters(const FileFormat& format) {
  return format.writer ? excerpt_parameters() + format.writer->parameters : ParameterList();
}

const ParameterList& export_parameters() {
  static const ParameterList every_parameter = [] {
    ParameterList all{{"format", "FORMAT", "The output's format (default: told from its name)"}};
    for (const FileFormat& format : file_formats()) all = all + export_parameters(format);
    return without_repeats(all);
  }();
  return every_parameter;
}

ParameterList export_parameters(Collection collection) {
  ParameterList all{export_parameters().front()};
  for (const FileFormat& format : file_formats()) {
    if (writer_takes(format, collection)) all = all + export_parameters(format);
  }
  return without_repeats(all);
}

bool can_export(const FileFormat& format, Collection collection) {
  return writer_takes(format, collection) ||
         (collection == Collection::surfaces && format.write_mesh != nullptr);
}

ExportedFile export_file(const ExportSource& source, const FileFormat& format, const Parameters& parameters,
                         const Limits& limits) {
  const Collection collection = source.document.collection;
  if (!can_export(format, collection)) {
    throw Problem::in_query(
        "bad_parameter", "format",
        "A " + std::string(info(collection).singular) + " cannot be written as " +
            std::string(format.names.name) + ". Choose " +
            format_names([&](const FileFormat& other) { return can_export(other, collection); }) + ".");
  }
  const bool is_mesh = !writer_takes(format, collection);
  ExportedFile file = is_mesh ? ExportedFile{format.write_mesh(
                                    source.model.surface()->mesh({}, {limits.reply_numbers}).mesh, source.id)}
                              : write_file(source, *format.writer, parameters, limits);
  warn_of_ignored(parameters, export_parameters(), is_mesh ? ParameterList() : export_parameters(format),
                  format, file.warnings);
  return file;
}

}  // namespace keyrail
