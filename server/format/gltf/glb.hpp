#pragma once

// The GLB container: a header, a chunk of JSON, and perhaps a chunk of bytes.

#include <cstdint>
#include <string>

namespace keyrail::gltf {

inline constexpr std::size_t kFileHead = 12;
inline constexpr std::size_t kChunkHead = 8;
inline constexpr std::uint32_t kJsonChunk = 0x4E4F534A;
inline constexpr std::uint32_t kBinaryChunk = 0x004E4942;

void append_word(std::string& out, std::uint32_t word);
void append_float(std::string& out, double number);

/// All of a GLB that comes before its `binary_size` bytes of numbers, which are whole words. Throws a Problem
/// if the file would be too large.
std::string glb_opening(std::string json, std::size_t binary_size);

}  // namespace keyrail::gltf
