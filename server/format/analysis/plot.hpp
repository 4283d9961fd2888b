#pragma once

#include <string>

#include "document/compile/model.hpp"

namespace keyrail {

struct PlotOptions {
  std::string title;
  double from = 0;
  double to = 0;
  double width = 880;  ///< Pixels.
  double height = 520;
};

/// An SVG picture. A track gets its graph, its path if it has two or three components, and its speed.
/// A camera gets views from the top and the side, with view cones, and its speed.
std::string plot(const Model& model, const PlotOptions& options);

}  // namespace keyrail
