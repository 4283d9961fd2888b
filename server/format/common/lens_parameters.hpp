#pragma once

// For formats that record a focal length or an angle of view, but not the sensor or the picture's shape.

#include "format/common/reading.hpp"

namespace keyrail {

/// `sensor_width`, `sensor_height` and `sensor_fit`.
ParameterList sensor_parameters();

inline constexpr ParameterInfo kAspectParameter{"aspect", "RATIO", "The picture's width over its height"};

/// `sensor` with what the parameters change.
Sensor read_sensor(const Parameters& parameters, const Sensor& sensor);

/// Copies the sensor parameters and `aspect` into a camera. Warns if its `zoom` channel depends on one that
/// was not given.
void set_lens_constants(Document& camera, std::optional<KeyField> zoom, const Parameters& parameters,
                        std::vector<Warning>& warnings);

}  // namespace keyrail
