#include "format/analysis/chart.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "document/json/json_writer.hpp"
#include "document/json/text.hpp"

namespace keyrail {
namespace {

constexpr std::string_view kStyles =
    "text{font:11px 'DejaVu Sans',system-ui,sans-serif;fill:#5b6472}"
    ".title{font-size:15px;font-weight:600;fill:#1c2330}.panel{font-size:12px;font-weight:600;fill:#1c2330}"
    ".frame{fill:#fafbfc;stroke:#d3d8e0}.grid{stroke:#e7eaef}"
    ".line{fill:none;stroke:currentColor;stroke-width:1.8;stroke-linejoin:round;stroke-linecap:round}"
    ".dots{fill:#fff;stroke:currentColor;stroke-width:1.5}.label{fill:currentColor}"
    ".polygons{fill:currentColor;fill-opacity:.14;stroke:currentColor;stroke-opacity:.55;stroke-linejoin:"
    "round}"
    ".c0{color:#d6453d}.c1{color:#2f9e57}.c2{color:#2b6fdb}.c3{color:#b7791f}.c4{color:#8a4fd0}"
    ".c5{color:#11919b}.c6{color:#c8468f}.c7{color:#5b6472}.ticks{fill:currentColor;stroke:none}";

std::string formatted(double number, std::chars_format format, int precision) {
  std::array<char, 400> text{};
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), number, format, precision).ptr};
}

std::string pixels(double number) { return formatted(number, std::chars_format::fixed, 1); }

/// Maps one axis of the data to the page.
struct Axis {
  double low, high;
  double from, to;

  [[nodiscard]] double place(double x) const { return from + (x - low) / (high - low) * (to - from); }
  void widen(double share) {
    const double size = std::max(std::abs(low), std::abs(high));
    const double round_a_constant = size < 1e-290 ? 1 : size / 10;
    const double margin = high - low > 1e-13 * size + 1e-290 ? share * (high - low) : round_a_constant;
    low -= margin;
    high += margin;
    if (!std::isfinite(high - low)) refuse_overflow();
  }
  void set_units_per_pixel(double units) {
    const double middle = low / 2 + high / 2;
    low = middle - units * std::abs(to - from) / 2;
    high = middle + units * std::abs(to - from) / 2;
  }

  /// Calls mark(place, label) at round numbers about `spacing` pixels apart.
  template <class Mark>
  void ticks(double spacing, const Mark& mark) const {
    const double rough = (high - low) * spacing / std::abs(to - from);
    const double power = std::pow(10, std::floor(std::log10(rough)));
    double step = 10 * power;
    for (const double multiple : {5.0, 2.0}) step = rough <= multiple * power ? multiple * power : step;
    const double size = std::max(std::abs(low), std::abs(high));
    const int digits =
        std::clamp(static_cast<int>(std::ceil(std::log10(size / step))) + 1, size < 1e6 ? 6 : 1, 15);
    const double first = std::ceil(low / step);
    for (int i = 0; i <= high / step - first + 1e-9; ++i) {
      const double value = (first + i) * step + 0.0;
      mark(place(value), formatted(value, std::chars_format::general, digits));
    }
  }
};

void write_text(std::string& svg, const Point& at, std::string_view attributes, std::string_view text) {
  svg.append("<text x=\"" + pixels(at.x) + "\" y=\"" + pixels(at.y) + "\" ").append(attributes) +=
      '>' + xml_text(text) + "</text>\n";
}

void write_axes(std::string& svg, const Axis& x, const Axis& y, const Box& inner) {
  svg += R"(<rect class="frame" x=")" + pixels(inner.x) + "\" y=\"" + pixels(inner.y) + "\" width=\"" +
         pixels(inner.width) + "\" height=\"" + pixels(inner.height) + "\"/>\n";
  std::string grid;
  x.ticks(std::abs(x.high) > 1e5 ? 110 : 55, [&](double place, const std::string& label) {
    grid += 'M' + pixels(place) + ' ' + pixels(inner.y) + 'v' + pixels(inner.height);
    write_text(svg, {place, inner.y + inner.height + 15}, R"(text-anchor="middle")", label);
  });
  y.ticks(std::min(28.0, inner.height / 4.5), [&](double place, const std::string& label) {
    grid += 'M' + pixels(inner.x) + ' ' + pixels(place) + 'h' + pixels(inner.width);
    write_text(svg, {inner.x - 6, place + 4}, R"(text-anchor="end")", label);
  });
  svg += R"(<path class="grid" d=")" + grid + "\"/>\n";
}

/// Points within half a pixel of the last one drawn are left out.
std::string path_data(std::span<const Point> points, const Axis& x, const Axis& y) {
  std::string data;
  Point drawn;
  for (const Point& point : points) {
    const Point at{x.place(point.x), y.place(point.y)};
    if (!data.empty() && &point != &points.back() && std::hypot(at.x - drawn.x, at.y - drawn.y) < 0.5)
      continue;
    data += (data.empty() ? 'M' : 'L') + pixels(at.x) + ' ' + pixels(at.y);
    drawn = at;
  }
  return data;
}

}  // namespace

std::string xml_text(std::string_view text) {
  std::string out;
  while (!text.empty()) {
    const std::size_t length = utf8_length(text);
    const std::string_view character = text.substr(0, std::max<std::size_t>(length, 1));
    const bool is_control = static_cast<unsigned char>(text.front()) < ' ';
    if (length == 0 || is_control || character == "\xEF\xBF\xBE" || character == "\xEF\xBF\xBF") {
      out += "\xEF\xBF\xBD";
    } else if (character.find_first_of("<>&\"'") != std::string_view::npos) {
      out += "&#" + std::to_string(static_cast<int>(text.front())) + ';';
    } else {
      out += character;
    }
    text.remove_prefix(character.size());
  }
  return out;
}

std::string begin_svg(double width, double height, std::string_view title, std::string_view subtitle) {
  const std::string w = pixels(width);
  const std::string h = pixels(height);
  std::string svg = R"(<svg xmlns="http://www.w3.org/2000/svg" role="img" width=")" + w + "\" height=\"" + h +
                    "\" viewBox=\"0 0 " + w + ' ' + h + "\">\n";
  svg.append("<title>" + xml_text(title) + "</title>\n<style>").append(kStyles);
  svg += "</style>\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n";
  write_text(svg, {16, 24}, R"(class="title")", title);
  write_text(svg, {16, 41}, "", subtitle);
  return svg;
}

void Chart::include(const Point& point) {
  if (!std::isfinite(point.x) || !std::isfinite(point.y)) refuse_overflow();
  low_ = {std::min(low_.x, point.x), std::min(low_.y, point.y)};
  high_ = {std::max(high_.x, point.x), std::max(high_.y, point.y)};
}

void Chart::add(Layer layer) {
  for (const std::vector<Point>& part : layer.parts) {
    for (const Point& point : part) include(point);
  }
  layers_.insert(std::ranges::upper_bound(layers_, layer.kind, {}, &Layer::kind), std::move(layer));
}

void Chart::line(std::vector<std::vector<Point>> strokes, std::string style, std::string label) {
  add({Kind::line, std::move(strokes), std::move(style), std::move(label)});
}

void Chart::dots(std::vector<Point> points, std::string style) {
  add({Kind::dots, {std::move(points)}, std::move(style)});
}

void Chart::polygons(std::vector<std::vector<Point>> outlines, std::string style) {
  add({Kind::polygons, std::move(outlines), std::move(style)});
}

void Chart::write_legend(std::string& svg, Point end) const {
  const auto room_for = [](const Layer& layer) {
    return layer.label.empty() ? 0 : 7 * static_cast<double>(layer.label.size()) + 12;
  };
  for (const Layer& layer : layers_) end.x -= room_for(layer);
  for (const Layer& layer : layers_) {
    if (layer.label.empty()) continue;
    end.x += room_for(layer);
    write_text(svg, end, R"(text-anchor="end" class="label )" + layer.style + '"', layer.label);
  }
}

void Chart::write(std::string& svg, const Box& box) const {
  const Box inner{box.x + 52, box.y + 22, box.width - 68, box.height - 46};
  Axis x{low_.x, high_.x, inner.x, inner.x + inner.width};
  Axis y{low_.y, high_.y, inner.y + inner.height, inner.y};
  if (flipped_) std::swap(y.from, y.to);
  const double reach = std::max((x.high - x.low) / inner.width, (y.high - y.low) / inner.height);
  if (scale_ == Scale::map && reach > 0) {
    for (Axis* axis : {&x, &y}) axis->set_units_per_pixel(reach);
  }
  x.widen(scale_ == Scale::map ? 0.06 : 0);
  y.widen(0.06);
  write_text(svg, {inner.x, box.y + 15}, R"(class="panel")", title_);
  write_axes(svg, x, y, inner);

  write_legend(svg, {inner.x + inner.width, box.y + 15});
  for (const Layer& layer : layers_) {
    if (layer.kind == Kind::dots) {
      svg += "<g class=\"dots " + layer.style + "\">";
      const char* radius = layer.style.ends_with("ticks") ? "1.9" : "3.2";
      for (const Point& point : layer.parts.front()) {
        svg += "<circle cx=\"" + pixels(x.place(point.x)) + "\" cy=\"" + pixels(y.place(point.y)) +
               "\" r=\"" + radius + "\"/>";
      }
      svg += "</g>\n";
      continue;
    }
    const bool closed = layer.kind == Kind::polygons;
    svg += std::string("<path class=\"") + (closed ? "polygons " : "line ") + layer.style + "\" d=\"";
    for (const std::vector<Point>& part : layer.parts) svg += path_data(part, x, y) + (closed ? "Z" : "");
    svg += "\"/>\n";
  }
}

}  // namespace keyrail
