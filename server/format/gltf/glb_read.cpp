// Takes a GLB apart.

#include <cstring>

#include "document/json/text.hpp"
#include "format/gltf/glb.hpp"
#include "format/gltf/gltf.hpp"

namespace keyrail {
namespace {

using gltf::kChunkHead;
using gltf::kFileHead;

[[noreturn]] void refuse(const std::string& fault) {
  throw Problem(
      422, "bad_file",
      "The GLB " + fault + ". Export it again, and send it unchanged: with curl, use --data-binary.");
}

std::uint32_t word_at(std::string_view bytes, std::size_t offset) {
  std::uint32_t word = 0;
  if (bytes.size() < offset + sizeof word) refuse("is cut off");
  std::memcpy(&word, bytes.data() + offset, sizeof word);
  return word;
}

/// The next chunk if it is of that type.
std::optional<std::string_view> take_chunk(std::string_view& rest, std::uint32_t type) {
  if (rest.empty()) return std::nullopt;
  const std::size_t length = word_at(rest, 0);
  if (word_at(rest, 4) != type) return std::nullopt;
  if (length > rest.size() - kChunkHead) refuse("has a chunk that reaches past its end");
  const std::string_view chunk = rest.substr(kChunkHead, length);
  rest.remove_prefix(kChunkHead + length);
  return chunk;
}

}  // namespace

Imported read_glb(std::string_view bytes, const ImportOptions& options) {
  const std::uint32_t version = word_at(bytes, 4);
  const std::size_t length = word_at(bytes, 8);
  if (version != 2) {
    throw Problem(422, "unsupported_file",
                  "The GLB is of version " + std::to_string(version) + ". Export glTF 2.0.");
  }
  if (length > bytes.size())
    refuse("is cut off: it has " + std::to_string(bytes.size()) + " of its " + std::to_string(length) +
           " bytes");
  std::string_view rest = bytes.substr(0, length).substr(std::min(length, kFileHead));
  const std::optional<std::string_view> json = take_chunk(rest, gltf::kJsonChunk);
  if (!json) refuse("does not begin with its JSON");
  // Some exporters pad the JSON with zeros in place of spaces.
  const std::string text = decode_text(std::string(json->substr(0, json->find_last_not_of('\0') + 1)));
  return read_gltf(read_json({text, options.limits}).header, take_chunk(rest, gltf::kBinaryChunk), options);
}

}  // namespace keyrail
