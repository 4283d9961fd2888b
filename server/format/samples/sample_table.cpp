#include "format/samples/sample_table.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace keyrail {

std::size_t SampleTimes::size() const {
  const Grid* grid = std::get_if<Grid>(&places);
  return grid != nullptr ? grid->size() : std::get<List>(places)->size();
}

void SampleTimes::fill(std::size_t first, std::span<double> out) const {
  if (const Grid* grid = std::get_if<Grid>(&places)) {
    grid->fill(first, out);
  } else {
    std::copy_n(std::get<List>(places)->data() + first, out.size(), out.begin());
  }
  if (by_distance == nullptr) return;
  for (double& place : out) place = by_distance->time_at(place * distance_unit);
}

std::string Column::label(std::size_t component) const {
  constexpr std::string_view kAxes = "xyzw";
  if (shape == Shape::number) return std::string(name);
  return std::string(name) + '_' +
         (width <= kAxes.size() ? std::string(1, kAxes[component]) : std::to_string(component));
}

SampleTable::SampleTable(Model sampled, SampleTimes when, const FieldChoice& fields)
    : model(std::move(sampled)), times(std::move(when)) {
  columns.reserve(std::max<std::size_t>(fields.names.size(), model.camera() ? 3 : 1) + 1);
  columns.push_back({.name = "time", .fill = [](std::span<const double> at, std::span<double> out) {
                       std::ranges::copy(at, out.begin());
                     }});
  model.visit([&](const ValueTrack& value) { add_track_columns(value, fields, columns); },
              [&](const RotationTrackPtr& track) { add_rotation_columns(*track, fields, times, columns); },
              [&](const CameraPtr& camera) { add_camera_columns(*camera, fields, times, columns); },
              [](const SurfacePtr&) { throw std::logic_error("A surface has no times to sample."); });
}

std::size_t SampleTable::width() const {
  std::size_t sum = 0;
  for (const Column& column : columns) sum += column.width;
  return sum;
}

std::string SampleTable::labels() const {
  std::string text;
  for (const Column& column : columns) {
    for (std::size_t c = 0; c < column.width; ++c)
      text.append(text.empty() ? "" : ",").append(column.label(c));
  }
  return text;
}

}  // namespace keyrail
