#include <draco/compression/decode.h>
#include <draco/compression/point_cloud/point_cloud_decoder.h>
#include <draco/core/varint_decoding.h>
#include <draco/metadata/metadata_decoder.h>

#include <memory>
#include <new>
#include <stdexcept>

#include "format/gltf/compression.hpp"

namespace keyrail::gltf {
namespace {

/// Draco allocates what a stream's counts claim, so they are charged to the budget first.
void charge_counts(const JsonNode& extension, draco::DecoderBuffer buffer, Budget& budget) {
  draco::DracoHeader header{};
  if (!draco::PointCloudDecoder::DecodeHeader(&buffer, &header).ok() ||
      header.encoder_type != draco::TRIANGULAR_MESH)
    extension.refuse("is no Draco mesh");
  if (header.version_major != 2 || header.version_minor != 2)
    extension.refuse("is not of Draco's version 2.2, which glTF requires");
  buffer.set_bitstream_version(DRACO_BITSTREAM_VERSION(2, 2));
  draco::GeometryMetadata metadata;
  bool is_whole = (header.flags & METADATA_FLAG_MASK) == 0 ||
                  draco::MetadataDecoder().DecodeGeometryMetadata(&buffer, &metadata);
  std::uint8_t traversal = 0;
  if (header.encoder_method == draco::MESH_EDGEBREAKER_ENCODING)
    is_whole = is_whole && buffer.Decode(&traversal);
  // The numbers of faces and of vertices, in an order that depends on the method.
  std::uint32_t one = 0;
  std::uint32_t other = 0;
  if (!is_whole || !draco::DecodeVarint(&one, &buffer) || !draco::DecodeVarint(&other, &buffer))
    extension.refuse("is cut off");
  budget.spend(3 * (std::size_t{one} + other), extension);
}

std::unique_ptr<draco::Mesh> decode(const JsonNode& extension, draco::DecoderBuffer buffer) {
  try {
    auto decoded = draco::Decoder().DecodeMeshFromBuffer(&buffer);
    if (decoded.ok()) return std::move(decoded).value();
  } catch (const std::bad_alloc&) {
    extension.refuse("claims to be too large to unpack");
  } catch (const std::length_error&) {
    extension.refuse("claims to be too large to unpack");
  }
  extension.refuse("cannot be unpacked");
}

}  // namespace

Triangles unpack_draco(const JsonNode& extension, std::string_view packed, Budget& budget) {
  draco::DecoderBuffer buffer;
  buffer.Init(packed.data(), packed.size());
  charge_counts(extension, buffer, budget);
  const std::unique_ptr<draco::Mesh> mesh = decode(extension, buffer);
  const JsonNode id = extension["attributes"]["POSITION"];
  const draco::PointAttribute* points = mesh->GetAttributeByUniqueId(static_cast<std::uint32_t>(id.whole()));
  if (points == nullptr || points->num_components() != 3) id.refuse("is no attribute of three numbers");

  Triangles triangles{{mesh->num_points(), 3, std::vector<double>(3 * std::size_t{mesh->num_points()})}};
  for (std::uint32_t point = 0; point < mesh->num_points(); ++point) {
    const draco::AttributeValueIndex value = points->mapped_index(draco::PointIndex(point));
    if (value.value() >= points->size() ||
        !points->ConvertValue(value, 3, &triangles.positions.numbers[3 * std::size_t{point}]))
      id.refuse("lacks a position");
  }
  for (std::uint32_t face = 0; face < mesh->num_faces(); ++face) {
    for (const draco::PointIndex& corner : mesh->face(draco::FaceIndex(face)))
      triangles.corners.push_back(corner.value());
  }
  return triangles;
}

}  // namespace keyrail::gltf
