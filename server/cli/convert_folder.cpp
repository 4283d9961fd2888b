#include "cli/convert_folder.hpp"

#include <filesystem>
#include <stdexcept>
#include <vector>

#include "cli/files.hpp"
#include "format/poses/zip.hpp"

namespace keyrail::cli {

namespace fs = std::filesystem;

std::string zip_colmap_folder(const std::string& folder) {
  for (const char* below : {"", "sparse/0", "sparse", "0", "colmap/sparse/0"}) {
    for (const std::string ending : {".bin", ".txt"}) {
      const fs::path model = fs::path(folder) / below;
      if (!fs::is_regular_file(model / ("images" + ending))) continue;
      std::vector<NamedFile> files;
      for (const std::string& name : {"images" + ending, "cameras" + ending}) {
        if (fs::is_regular_file(model / name)) files.push_back({name, read_file(model / name)});
      }
      return zip_of(files, Packing::stored);
    }
  }
  throw std::runtime_error(
      folder +
      " is a folder with no COLMAP images.txt or images.bin, in it or in its sparse/0. Name a file.");
}

void unzip_colmap_folder(const std::string& zip, const std::string& folder) {
  const fs::path points = fs::path(folder) / "points3D.txt";
  if (fs::exists(fs::path(folder) / "images.bin") ||
      (fs::is_regular_file(points) && fs::file_size(points) > 0)) {
    throw std::runtime_error(
        folder +
        " holds a COLMAP model already, whose points would no longer match. Choose an empty folder.");
  }
  fs::create_directories(folder);
  const ZipReader reader = ZipReader::open(zip).value();
  const std::vector<std::string> names = reader.names();
  for (std::size_t index = 0; index < names.size(); ++index)
    write_pieces(fs::path(folder) / names[index], reader.source(index, Limits::none()));
}

}  // namespace keyrail::cli
