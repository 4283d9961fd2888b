#pragma once

#include <cstdint>

#include "curve/base/names.hpp"

namespace keyrail {

enum class FileFormat : std::uint8_t { gltf, glb, csv, chan, nerfstudio, usda, obj, bpt, json };

inline constexpr auto kFileFormats = choices<FileFormat>({{"gltf", FileFormat::gltf},
                                                          {"glb", FileFormat::glb},
                                                          {"csv", FileFormat::csv},
                                                          {"chan", FileFormat::chan},
                                                          {"nerfstudio", FileFormat::nerfstudio},
                                                          {"usda", FileFormat::usda},
                                                          {"obj", FileFormat::obj},
                                                          {"bpt", FileFormat::bpt},
                                                          {"json", FileFormat::json},
                                                          {"tsv", FileFormat::csv}});

/// What a document's file is called.
inline std::string file_name(std::string_view id, FileFormat format) {
  return std::string(id).append(".").append(format == FileFormat::nerfstudio ? "camera_path.json"
                                                                             : kFileFormats.name_of(format));
}

}  // namespace keyrail
