#include "format/csv/csv.hpp"

#include "format/common/frames.hpp"
#include "format/common/lens_parameters.hpp"
#include "format/common/table_keys.hpp"

namespace keyrail {
namespace {

/// Reading the table throws the best message for a text that is none.
bool recognises(Upload& file) {
  return !file.text().empty() && !file.is_json() && !file.table().columns.empty();
}

}  // namespace

FileFormat csv_format() {
  const ParameterList read{
      kFpsParameter,
      kSpaceParameter,
      kEulerOrderParameter,
      {"interpolation", "NAME", "Between a CSV's rows (default: linear)"},
      {"kind", "KIND", "What a CSV holds: value, rotation or camera"},
      {"time_column", "COLUMN", "A CSV's column of times: a heading, a number from 1, or none"},
      {"value_columns", "NAMES", "The columns of a CSV to read, by heading or number"},
      {"unwrap", "true", "A track's columns of angles turn the short way"},
      table::kInvertParameter,
      table::kAngleUnitParameter,
      kAspectParameter};
  const ParameterList written{kSpaceParameter,
                              kEulerOrderParameter,
                              kToleranceParameter,
                              {"at", "TIMES", "A CSV's times, separated by commas"},
                              {"step", "SECONDS", "The time between a CSV's rows"},
                              {"by", "MEASURE", "What spaces a CSV's rows: time, or distance along the path"},
                              {"fields", "NAMES", "A CSV's fields: position, euler, fov, ..."},
                              {"precision", "N", "A CSV's decimals"}};
  return {{"csv", "a CSV", ".csv", "text/csv; charset=utf-8", "tsv"},
          FormatReader{Clue::shape, recognises, read_csv,
                       read + table::time_parameters() + sensor_parameters() + table::table_parameters() +
                           reduce_parameters()},
          FormatWriter{{Collection::tracks, Collection::cameras},
                       write_csv,
                       frame_parameters() + written + sensor_parameters(),
                       StartTime::any,
                       {.every_channel = true}}};
}

}  // namespace keyrail
