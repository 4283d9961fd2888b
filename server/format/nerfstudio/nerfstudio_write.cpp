#include <utility>

#include "format/common/frames.hpp"
#include "format/nerfstudio/nerfstudio.hpp"

namespace keyrail {

ExportedFile write_nerfstudio(const ExportJob& job) {
  constexpr std::size_t kNumbersPerFrame = 18;
  const Frames frames(job, own_rate(job), kNumbersPerFrame);
  ExportedFile file;
  const PictureSize size = picture_size(job, file.warnings);
  std::string opening;
  JsonWriter json(opening);
  json.begin_object().key("camera_type").text("perspective");
  json.key("render_height").number(size.height).key("render_width").number(size.width);
  json.key("fps").number(frames.rate().fps());
  json.key("seconds").number(frames.rate().time_of(static_cast<double>(frames.size())));
  json.key("is_cycle").flag(false).key("smoothness_value").number(0).key("keyframes").raw("[]");
  json.key("camera_path").begin_array();
  const auto write_row = [frames, camera = job.model.camera(), excerpt = job.excerpt](std::string& out,
                                                                                      std::size_t i) {
    const double time = frames.time(i);
    const Matrix columns = excerpt.pose(*camera, time, Space::blender).matrix();
    Matrix rows;
    for (std::size_t cell = 0; cell < rows.size(); ++cell) rows[cell] = columns[cell % 4 * 4 + cell / 4];
    out += i == 0 ? "\n" : ",\n";
    JsonWriter row(out);
    row.begin_object().key("camera_to_world").numbers(rows);
    row.key("fov").number(camera->fov(time)).key("aspect").number(camera->spec().aspect).end_object();
  };
  file.pieces = section_pieces({{std::move(opening), frames.size(), write_row}, {"\n]}\n"}});
  return file;
}

}  // namespace keyrail
