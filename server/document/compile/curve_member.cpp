#include "document/compile/curve_member.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "curve/base/error.hpp"
#include "curve/track/legs.hpp"
#include "document/json/number_grid.hpp"
#include "document/source/json_reader.hpp"

namespace keyrail {
namespace {

enum class Type : std::uint8_t { bezier, polynomial, nurbs, chaikin, svg_path };

constexpr auto kTypes = choices<Type>({{"bezier", Type::bezier},
                                       {"polynomial", Type::polynomial},
                                       {"nurbs", Type::nurbs},
                                       {"chaikin", Type::chaikin},
                                       {"svg-path", Type::svg_path},
                                       {"b-spline", Type::nurbs}});

std::vector<std::string_view> fields_of(Type type) {
  switch (type) {
    case Type::bezier:
      return {"type", "points"};
    case Type::polynomial:
      return {"type", "points", "parameters"};
    case Type::nurbs:
      return {"type", "points", "degree", "weights", "knots"};
    case Type::chaikin:
      return {"type", "points", "closed", "levels"};
    default:
      return {"type", "d"};
  }
}

void require(const Fields& fields, std::string_view name) {
  if (!fields.has(name)) fields.refuse("missing_field", name, "This curve needs " + in_quotes(name) + ".");
}

std::vector<double> list(const Fields& fields, std::string_view name) {
  if (!fields.has(name)) return {};
  return read_number_grid(fields.header().find(name)->json, fields.pointer(name), 1, 1, "an array of numbers")
      .numbers;
}

std::optional<std::size_t> whole(const Fields& fields, std::string_view name) {
  constexpr double kLargest = 1e9;
  const std::optional<double> number = fields.number(name);
  if (!number) return std::nullopt;
  if (*number < 0 || *number != std::floor(*number)) fields.refuse_type(name, "a whole number");
  return static_cast<std::size_t>(std::min(*number, kLargest));
}

CurveMember read_points_curve(const Fields& fields, Type type, const Limits& limits) {
  require(fields, "points");
  NumberGrid grid = read_number_grid(fields.header().find("points")->json, fields.pointer("points"), 1, 2,
                                     "an array of points");
  const bool is_scalar = grid.sizes.size() == 1;
  Points points{std::move(grid.numbers), is_scalar ? 1 : grid.sizes[1]};
  if (points.size() > limits.keys) {
    fields.refuse(
        "too_many_keys", "points",
        "A curve may have " + std::to_string(limits.keys) + " points. Split it, or raise --max-keys.");
  }
  if (points.dimension > limits.components) {
    fields.refuse("too_many_components", "points",
                  "A point may have " + std::to_string(limits.components) +
                      " components. Split the track, or raise --max-components.");
  }
  switch (type) {
    case Type::bezier:
      return {bezier_curve(points), is_scalar};
    case Type::polynomial:
      return {polynomial_curve(points, list(fields, "parameters")), is_scalar};
    case Type::nurbs:
      return {nurbs_curve({whole(fields, "degree").value_or(Nurbs{}.degree), std::move(points),
                           list(fields, "weights"), list(fields, "knots")}),
              is_scalar};
    default:
      const std::size_t most = std::min(limits.keys, kMostPieces / points.dimension);
      return {chaikin_curve(
                  {std::move(points), fields.flag("closed").value_or(false), whole(fields, "levels")}, most),
              is_scalar};
  }
}

}  // namespace

CurveMember read_curve_member(Fields& track, const Limits& limits) {
  if (!track.is_object("curve"))
    track.refuse_type("curve", R"(an object such as {"type": "bezier", "points": [...]})");
  const std::string pointer = track.pointer("curve");
  Header header = read_json({track.header().find("curve")->json, limits, pointer}).header;
  Fields fields(header, pointer);
  if (!fields.has("type"))
    fields.refuse("missing_field", "type",
                  "A curve needs a type: bezier, polynomial, nurbs, chaikin or svg-path.");
  const Type type = *fields.choice("type", kTypes);
  fields.allow_only(fields_of(type), "a curve of the type " + in_quotes(kTypes.name_of(type)));
  track.header().set("curve", header.json());
  try {
    if (type != Type::svg_path) return read_points_curve(fields, type, limits);
    require(fields, "d");
    return {svg_path_curve(*fields.text("d"))};
  } catch (const SpecError& error) {
    const std::string& field = error.place().field;
    throw Problem::in_body(error.code(),
                           fields.has(field.substr(0, field.find('/'))) ? pointer + '/' + field : pointer,
                           error.what());
  }
}

}  // namespace keyrail
