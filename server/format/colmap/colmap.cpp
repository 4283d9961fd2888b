#include "format/colmap/colmap.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <set>
#include <utility>

#include "curve/base/work_watch.hpp"
#include "format/colmap/model_files.hpp"
#include "format/poses/pose_writing.hpp"

namespace keyrail {
namespace colmap {
namespace {

struct Entry {
  std::size_t index = 0;
  std::string folder;
  Encoding encoding = Encoding::text;
};

/// The files of that name in any folder, with "sparse/2" before "sparse/10", and .bin before .txt as in
/// COLMAP.
std::vector<Entry> entries_named(const ZipReader& zip, const std::string& stem) {
  std::vector<Entry> entries;
  const std::vector<std::string> names = zip.names();
  for (const Encoding encoding : {Encoding::binary, Encoding::text}) {
    for (std::size_t index = 0; index < names.size(); ++index) {
      const std::size_t start = names[index].find_last_of("/\\") + 1;
      if (names[index].substr(start) == stem + (encoding == Encoding::text ? ".txt" : ".bin"))
        entries.push_back({index, names[index].substr(0, start), encoding});
    }
  }
  std::ranges::stable_sort(entries, is_naturally_before, &Entry::folder);
  return entries;
}

Encoding encoding_of(const Upload& file) { return file.binary().empty() ? Encoding::text : Encoding::binary; }

bool recognises(Upload& file) {
  const std::optional<ZipReader> zip = ZipReader::open(file.binary());
  return zip ? !entries_named(*zip, "images").empty() : starts_as_images(file.content(), encoding_of(file));
}

void add_images(std::vector<Image> images, const std::optional<Lenses>& lenses, ImageList& list) {
  std::set<std::string> warned;
  for (Image& image : images) {
    list.images.push_back(std::move(image.pose));
    if (!lenses) continue;
    const auto found = lenses->find(image.camera);
    if (found == lenses->end()) {
      throw Problem(422, "bad_file",
                    "The image " + in_quotes(list.images.back().name) + " has the camera " +
                        std::to_string(image.camera) +
                        ", which the cameras file lacks. Zip the files of one model.");
    }
    const Lens& lens = found->second;
    list.images.back().lens = lens.pinhole;
    constexpr std::size_t kMostWarnings = 5;
    if ((lens.pinhole && !lens.is_distorted) || warned.size() == kMostWarnings ||
        !warned.insert(lens.model).second)
      continue;
    list.warnings.push_back(
        lens.pinhole ? lost_distortion(lens.model)
                     : Warning{"dropped", "A lens of the model " + in_quotes(lens.model) +
                                              " has no field of view that is known, so it was left out."});
  }
  if (!lenses) {
    list.warnings.push_back(
        {"assumed",
         "There is no cameras file, so the camera has the default lens. Zip the images file "
         "with cameras.txt or cameras.bin, or give 'keyrail convert' their folder."});
  }
}

void read_zip(const ZipReader& zip, const Limits& limits, ImageList& list) {
  const std::vector<Entry> models = entries_named(zip, "images");
  const Entry& images = models.front();
  if (models.back().folder != images.folder)
    list.warnings.push_back({"dropped", "The zip has several models. Only the one in " +
                                            in_quotes("/" + images.folder) + " was read."});
  const std::vector<Entry> all = entries_named(zip, "cameras");
  const auto cameras = std::ranges::find(all, images.folder, &Entry::folder);
  std::optional<Lenses> lenses;
  if (cameras != all.end())
    lenses = read_cameras(zip.source(cameras->index, limits), cameras->encoding, limits);
  add_images(read_images(zip.source(images.index, limits), images.encoding, limits), lenses, list);
}

Imported read_model(Upload& file, const ImportOptions& options) {
  ImageList list{.is_world_to_camera = true};
  const std::optional<ZipReader> zip = ZipReader::open(file.binary());
  if (zip && recognises(file)) {
    read_zip(*zip, options.limits, list);
  } else {
    add_images(read_images(source_of(file.content()), encoding_of(file), options.limits), std::nullopt, list);
  }
  return import_images(std::move(list), options);
}

ExportedFile write_model(const ExportJob& job) {
  ExportedFile file;
  const ImageFrames frames(job, Space::opencv_y_down, file.warnings);
  std::string cameras =
      "# Camera list with one line of data per camera:\n#   CAMERA_ID, MODEL, WIDTH, HEIGHT, PARAMS[]\n";
  std::string images =
      "# Image list with two lines of data per image:\n"
      "#   IMAGE_ID, QW, QX, QY, QZ, TX, TY, TZ, CAMERA_ID, NAME\n#   POINTS2D[] as (X, Y, POINT3D_ID)\n";
  std::size_t camera = 0;
  std::optional<Pinhole> latest;
  for (std::size_t i = 0; i < frames.size(); ++i) {
    WorkWatch::step();
    if (const Pinhole lens = frames.lens(i); std::exchange(latest, lens) != lens) {
      cameras += std::to_string(++camera) + " PINHOLE " + std::to_string(std::llround(lens.width)) + ' ' +
                 std::to_string(std::llround(lens.height)) + ' ';
      append_numbers(cameras, std::array{lens.fx, lens.fy, lens.cx, lens.cy}, " ");
      cameras += '\n';
    }
    const auto [space, t, q] = frames.inverse_pose(i);
    images += std::to_string(i + 1) + ' ';
    append_numbers(images, std::array{q.w, q.x, q.y, q.z, t.x, t.y, t.z}, " ");
    images += ' ' + std::to_string(camera) + ' ' + frames.name(i) + "\n\n";
  }
  std::vector<NamedFile> files{{"cameras.txt"}, {"images.txt"}, {"points3D.txt"}};
  files[0].bytes = std::move(cameras);
  files[1].bytes = std::move(images);
  file.pieces = section_pieces({{zip_of(files, Packing::deflated)}});
  return file;
}

}  // namespace
}  // namespace colmap

FileFormat colmap_format() {
  return {{"colmap", "a COLMAP model", ".zip", "application/zip"},
          FormatReader{Clue::signature, colmap::recognises, colmap::read_model, image_list_parameters()},
          FormatWriter{{Collection::cameras},
                       colmap::write_model,
                       pose_frame_parameters() + size_parameters(),
                       StartTime::zero,
                       {.field_of_view = true, .shift = true}}};
}

}  // namespace keyrail
