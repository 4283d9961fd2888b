#include "format/common/lens_parameters.hpp"

#include "document/change/build.hpp"

namespace keyrail {

ParameterList sensor_parameters() {
  return {{"sensor_width", "MM", "The sensor that focal lengths are for: its width"},
          {"sensor_height", "MM", "Its height"},
          {"sensor_fit", "FIT", "Which of them the picture fills: vertical, horizontal or auto"}};
}

Sensor read_sensor(const Parameters& parameters, const Sensor& sensor) {
  return sensor.with(parameters.positive("sensor_width"), parameters.positive("sensor_height"),
                     parameters.choice("sensor_fit", kSensorFits));
}

void set_lens_constants(Document& camera, std::optional<KeyField> zoom, const Parameters& parameters,
                        std::vector<Warning>& warnings) {
  for (const std::string_view name : {"sensor_width", "sensor_height", "aspect"}) {
    if (const std::optional<double> value = parameters.positive(name))
      camera.header.set(name, json_number(*value));
  }
  const std::optional<SensorFit> fit = parameters.choice("sensor_fit", kSensorFits);
  if (fit) camera.header.set("sensor_fit", json_string(kSensorFits.name_of(*fit)));

  const bool has_sensor = fit || parameters.has("sensor_width") || parameters.has("sensor_height");
  if (zoom == KeyField::focal_length && !has_sensor) {
    warnings.push_back({"assumed",
                        "The focal length was taken for millimetres on a sensor 24 mm high. For another, set "
                        "sensor_height or sensor_width; for Blender's, sensor_fit=auto."});
  }
  const bool is_horizontal =
      zoom == KeyField::horizontal_fov ||
      (zoom == KeyField::focal_length && read_sensor(parameters, {}).fit != SensorFit::vertical);
  if (is_horizontal && !parameters.has("aspect"))
    warnings.push_back({"assumed",
                        "The lens is measured across the picture, which was taken to be 16 by 9. For another "
                        "shape, set aspect."});
}

}  // namespace keyrail
