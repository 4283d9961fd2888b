#include "format/gltf/glb.hpp"

#include <array>
#include <bit>
#include <utility>

#include "document/json/problem.hpp"

namespace keyrail::gltf {

void append_word(std::string& out, std::uint32_t word) {
  out.append(std::bit_cast<std::array<char, sizeof word>>(word).data(), sizeof word);
}

void append_float(std::string& out, double number) {
  append_word(out, std::bit_cast<std::uint32_t>(static_cast<float>(number)));
}

std::string glb_opening(std::string json, std::size_t binary_size) {
  json.append((4 - json.size() % 4) % 4, ' ');
  const std::size_t length =
      kFileHead + kChunkHead + json.size() + (binary_size > 0 ? kChunkHead + binary_size : 0);
  if (!std::in_range<std::uint32_t>(length))
    throw Problem::in_query("reply_too_large", "format", "A GLB holds at most 4 GiB. Choose another format.");
  std::string opening = "glTF";
  const auto append_words = [&](std::initializer_list<std::size_t> words) {
    for (const std::size_t word : words) append_word(opening, static_cast<std::uint32_t>(word));
  };
  append_words({2, length, json.size(), kJsonChunk});
  opening += json;
  if (binary_size > 0) append_words({binary_size, kBinaryChunk});
  return opening;
}

}  // namespace keyrail::gltf
