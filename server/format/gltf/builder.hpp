#pragma once

#include <span>
#include <string>
#include <string_view>

#include "document/source/document.hpp"
#include "format/gltf/gltf.hpp"

namespace keyrail::gltf {

/// Gathers one animation's samplers and channels, and the numbers behind them.
class Builder {
 public:
  /// Adds an accessor of floats, with its bounds, and returns its index.
  std::size_t add_accessor(std::span<const double> numbers, std::size_t width);
  /// `width` is that of the output's elements, which is 1 for any number of weights. `target` is JSON.
  void add_channel(const TrackSpec& keys, std::size_t width, std::string_view target);

  /// The whole file. `members` go at its top level, and `animation` into its one animation.
  std::string finish(Header members, Header animation, GltfContainer container) &&;

 private:
  std::string bytes_;
  std::string accessors_ = "[";
  std::string views_ = "[";
  std::string samplers_ = "[";
  std::string channels_ = "[";
  std::size_t accessor_count_ = 0;
  std::size_t channel_count_ = 0;
};

}  // namespace keyrail::gltf
