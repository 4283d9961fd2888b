#include <meshoptimizer.h>

#include <cstdint>

#include "format/gltf/compression.hpp"

namespace keyrail::gltf {
namespace {

/// KHR_meshopt_compression adds a version of the codec and a filter, which meshoptimizer 0.18 predates.
[[noreturn]] void refuse_newer(const JsonNode& extension) {
  throw Problem::in_body(
      "unsupported_file", extension.pointer(),
      "The file is packed with a newer meshoptimizer codec than EXT_meshopt_compression's. Pack it "
      "with 'gltfpack -c', which writes that extension, or export it without compression.");
}

void apply_filter(const JsonNode& extension, void* data, std::size_t count, std::size_t stride) {
  constexpr std::size_t kFourShorts = 8;
  const std::string_view filter = extension["filter"].text_or("NONE");
  if (filter == "EXPONENTIAL") {
    meshopt_decodeFilterExp(data, count, stride);
  } else if (filter == "QUATERNION" && stride == kFourShorts) {
    meshopt_decodeFilterQuat(data, count, stride);
  } else if (filter == "OCTAHEDRAL" && stride <= kFourShorts) {
    meshopt_decodeFilterOct(data, count, stride);
  } else if (filter == "COLOR") {
    refuse_newer(extension);
  } else if (filter != "NONE") {
    extension["filter"].refuse("is no filter for this stride");
  }
}

}  // namespace

// The library only asserts that counts and strides are legal, so they are checked here.
std::string unpack_meshopt(const JsonNode& extension, std::string_view packed, std::size_t length) {
  constexpr std::size_t kLongestStride = 256;
  constexpr char kNewerCodec = '\xA1';
  const std::size_t count = extension["count"].whole();
  const std::size_t stride = extension["byteStride"].whole();
  const std::string_view mode = extension["mode"].text();
  const bool has_attributes = mode == "ATTRIBUTES";
  if (has_attributes ? stride == 0 || stride % 4 != 0 || stride > kLongestStride : stride != 2 && stride != 4)
    extension["byteStride"].refuse("does not suit its mode");
  if (count == 0 || count * stride != length || (mode == "TRIANGLES" && count % 3 != 0))
    extension["count"].refuse("does not suit its buffer view");
  if (has_attributes && packed.starts_with(kNewerCodec)) refuse_newer(extension);

  std::vector<std::uint32_t> words(length / 4 + 1);
  const auto* bytes = reinterpret_cast<const unsigned char*>(packed.data());
  int status = -1;
  if (has_attributes) status = meshopt_decodeVertexBuffer(words.data(), count, stride, bytes, packed.size());
  if (mode == "TRIANGLES")
    status = meshopt_decodeIndexBuffer(words.data(), count, stride, bytes, packed.size());
  if (mode == "INDICES")
    status = meshopt_decodeIndexSequence(words.data(), count, stride, bytes, packed.size());
  if (status != 0) extension.refuse("cannot be unpacked");
  if (has_attributes) apply_filter(extension, words.data(), count, stride);
  return {reinterpret_cast<const char*>(words.data()), length};
}

}  // namespace keyrail::gltf
