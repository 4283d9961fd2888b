#pragma once

// A small SVG chart: one panel with axes, lines and marks.

#include <cstdint>
#include <limits>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace keyrail {

struct Point {
  double x = 0;
  double y = 0;
};

struct Box {
  double x = 0, y = 0, width = 0, height = 0;
};

/// Text for SVG content or an attribute. What XML cannot hold becomes U+FFFD.
std::string xml_text(std::string_view text);

class Chart {
 public:
  enum class Scale : std::uint8_t {
    graph,  ///< x is time, and fills the width.
    map,    ///< Both axes have the same scale.
  };

  Chart(std::string title, Scale scale) : title_(std::move(title)), scale_(scale) {}

  /// Makes the y axis run down the page.
  void flip_y() { flipped_ = true; }
  void include(const Point& point);

  /// `style` is a class that begin_svg() defines. The strokes are not joined, which leaves a gap at each
  /// jump.
  void line(std::vector<std::vector<Point>> strokes, std::string style, std::string label = {});
  void dots(std::vector<Point> points, std::string style);
  /// Closed shapes, which are drawn beneath all else.
  void polygons(std::vector<std::vector<Point>> outlines, std::string style);

  /// Throws a Problem if the data overflow.
  void write(std::string& svg, const Box& box) const;

 private:
  enum class Kind : std::uint8_t { polygons, line, dots };
  struct Layer {
    Kind kind;
    std::vector<std::vector<Point>> parts;
    std::string style;
    std::string label;
  };

  void add(Layer layer);
  void write_legend(std::string& svg, Point end) const;

  std::string title_;
  Scale scale_;
  bool flipped_ = false;
  Point low_{std::numeric_limits<double>::infinity(), std::numeric_limits<double>::infinity()};
  Point high_{-low_.x, -low_.y};
  std::vector<Layer> layers_;
};

/// How many of the classes c0, c1, ... there are.
inline constexpr std::size_t kChartColours = 8;

/// Starts a picture with its styles, its background and its heading.
std::string begin_svg(double width, double height, std::string_view title, std::string_view subtitle);

}  // namespace keyrail
