// A CSV is the document's samples.

#include <algorithm>
#include <array>
#include <utility>

#include "document/change/build.hpp"
#include "format/common/frames.hpp"
#include "format/csv/csv.hpp"
#include "format/samples/sampling.hpp"

namespace keyrail {
namespace {

/// A grid of frames or steps may stop short of the range's end, and a file must not.
void add_last_time(SampleTimes& times, double end) {
  constexpr double kOnTheGrid = 1e-4;
  const Grid* grid = std::get_if<Grid>(&times.places);
  if (grid == nullptr || times.by_distance != nullptr || (*grid)[grid->size() - 1] >= end) return;
  std::vector<double> list(grid->size());
  grid->fill(0, list);
  if (list.size() > 1 && end - list.back() < kOnTheGrid * (list[1] - list[0])) list.pop_back();
  list.push_back(end);
  times.places = std::make_shared<const std::vector<double>>(std::move(list));
}

Parameters sampling_parameters(const ExportJob& job) {
  constexpr std::array<std::string_view, 6> kChoosers{"at", "count", "step", "fps", "tolerance", "by"};
  Parameters chosen;
  for (const std::string_view name : sample_parameters(Collection::cameras)) {
    const std::optional<std::string_view> value = job.parameters.text(name);
    if (name != "format" && value) chosen.add(std::string(name), std::string(*value));
  }
  chosen.allow_only(sample_parameters(job.document.collection));
  if (std::ranges::none_of(kChoosers, [&](std::string_view name) { return chosen.has(name); }))
    chosen.add("fps", json_number(own_rate(job).fps()));
  const Camera* camera = job.model.camera().get();
  if (camera != nullptr && !chosen.has("fields")) {
    std::string fields = camera->is_orthographic() ? "position,rotation" : "position,rotation,fov";
    for (const CameraChannel* channel : given_lens_channels(*camera))
      fields.append(",").append(channel->name);
    chosen.add("fields", std::move(fields));
  }
  return chosen;
}

/// Passes each row of a column through change(row).
template <class Change>
void change_rows(Column& column, const Change& change) {
  column.fill = [fill = std::move(column.fill), width = column.width, change](std::span<const double> times,
                                                                              std::span<double> out) {
    fill(times, out);
    for (std::size_t row = 0; row < out.size(); row += width) change(out.subspan(row, width));
  };
}

void subtract_origin(Column& column, const Vector& origin) {
  constexpr std::size_t kTranslation = 12;
  const bool is_point = column.name == "value" || column.name == "position" || column.name == "target";
  if (is_point || column.name == "matrix") {
    change_rows(column, [origin, first = is_point ? 0 : kTranslation](std::span<double> row) {
      for (std::size_t c = 0; c < origin.size(); ++c) row[first + c] -= origin[c];
    });
  } else if (column.name == "view") {
    change_rows(column, [origin](std::span<double> row) {
      for (std::size_t c = 0; c < 3; ++c)
        row[kTranslation + c] += row[c] * origin[0] + row[4 + c] * origin[1] + row[8 + c] * origin[2];
    });
  }
}

void move_to_file(SampleTable& table, const ExportJob& job) {
  const Excerpt& excerpt = job.excerpt;
  if (excerpt.start != excerpt.span.start)
    change_rows(table.columns.front(),
                [excerpt](std::span<double> row) { row[0] = excerpt.file_time(row[0]); });
  if (excerpt.origin.size() == 0) return;
  Vector origin = excerpt.origin;
  if (const CameraPtr& camera = job.model.camera())
    origin = to_vector(
        excerpt.origin_in(*camera, job.parameters.choice("space", kSpaces).value_or(camera->space())));
  for (Column& column : table.columns) subtract_origin(column, origin);
}

}  // namespace

ExportedFile write_csv(const ExportJob& job) {
  const Parameters parameters = sampling_parameters(job);
  SampleQuery sampling(parameters, job.limits, SampleFormat::csv);
  SampleTable table = sampling.table(job.model);
  if (parameters.has("fps") || parameters.has("step")) add_last_time(table.times, job.excerpt.span.end);
  move_to_file(table, job);
  sampling.check_for_overflow(table);
  return {sample_pieces(std::move(table), sampling.style())};
}

}  // namespace keyrail
