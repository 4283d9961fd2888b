#pragma once

// The bits of a curve's KeyAttrFlags. They describe a key and the segment that leaves it.

#include <cstdint>

namespace keyrail::fbx {

inline constexpr std::uint32_t kConstantKey = 0x2;
inline constexpr std::uint32_t kLinearKey = 0x4;
inline constexpr std::uint32_t kCubicKey = 0x8;

/// With kConstantKey: the segment has the next key's value.
inline constexpr std::uint32_t kConstantNext = 0x100;

inline constexpr std::uint32_t kAutoTangent = 0x100;
inline constexpr std::uint32_t kTcbTangent = 0x200;
inline constexpr std::uint32_t kUserTangent = 0x400;
inline constexpr std::uint32_t kBrokenTangent = 0x800;
/// An auto tangent is flat beside a key of the same value.
inline constexpr std::uint32_t kClamped = 0x1000;
/// An auto tangent is parallel to the line through both neighbours, however uneven their times are.
inline constexpr std::uint32_t kTimeIndependent = 0x2000;
/// An auto tangent's handles never pass the neighbours' values.
inline constexpr std::uint32_t kNoOvershoot = 0x4000;

inline constexpr std::uint32_t kWeightedOut = 0x1000000;
inline constexpr std::uint32_t kWeightedNextIn = 0x2000000;

/// A key's third float holds both weights, as 16-bit counts of ten-thousandths.
inline constexpr double kWeightSteps = 10'000;
inline constexpr std::uint32_t kPlainWeightSteps = 3333;

}  // namespace keyrail::fbx
