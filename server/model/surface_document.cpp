#include "model/surface_document.hpp"

#include <algorithm>

#include "document/compile/rules.hpp"
#include "model/surface_members.hpp"

namespace keyrail {
namespace {

enum class Type : std::uint8_t { bezier, nurbs, polynomial, implicit, mesh };

constexpr auto kTypes = choices<Type>({{"bezier", Type::bezier},
                                       {"nurbs", Type::nurbs},
                                       {"polynomial", Type::polynomial},
                                       {"implicit", Type::implicit},
                                       {"mesh", Type::mesh}});

std::vector<std::string_view> fields_of(Type type) {
  switch (type) {
    case Type::bezier:
      return {"patches"};
    case Type::nurbs:
      return {"points", "degree", "weights", "knots"};
    case Type::polynomial:
      return {"x", "y", "z"};
    case Type::implicit:
      return {"terms", "bounds"};
    case Type::mesh:
      break;
  }
  return {"vertices", "faces", "scheme"};
}

Type read_type(Fields& fields) {
  const std::optional<Type> type = fields.choice("type", kTypes);
  std::vector<std::string_view> names;
  for (const auto& [name, known] : kTypes.entries) {
    if (known == type.value_or(known)) std::ranges::copy(fields_of(known), std::back_inserter(names));
  }
  names.insert(names.end(), {"type", "name", "meta"});
  fields.allow_only(names, type ? "a surface of type " + std::string(kTypes.name_of(*type)) : "a surface");
  if (!type)
    fields.refuse("missing_field", "type",
                  "Give the surface a type: bezier, nurbs, polynomial, implicit or mesh.");
  return *type;
}

}  // namespace

std::shared_ptr<const Surface> compile_surface_document(Document& document, const Context& context) {
  Fields fields(document.header, context.pointer);
  check_labels(fields, context);
  switch (read_type(fields)) {
    case Type::bezier:
      return std::make_shared<Surface>(read_bezier_patches(fields, context.limits));
    case Type::nurbs: {
      std::vector<Patch> patches;
      patches.push_back(read_nurbs_patch(fields, context.limits));
      return std::make_shared<Surface>(std::move(patches));
    }
    case Type::polynomial:
      return std::make_shared<Surface>(std::vector{read_polynomial_patch(fields)});
    case Type::implicit:
      return std::make_shared<Surface>(read_implicit(fields));
    case Type::mesh:
      break;
  }
  const Scheme scheme = fields.choice("scheme", kSubdivisionSchemes).value_or(Scheme::none);
  return std::make_shared<Surface>(read_polygons(fields, scheme, context.limits), scheme);
}

void write_surface_summary(JsonWriter& json, const Checked& checked) {
  const Surface& surface = *checked.model.surface();
  json.key("type").raw(checked.document.header.find("type")->json);
  if (!surface.patches().empty()) json.key("patches").number(surface.patches().size());
  if (!surface.polygons()) return;
  json.key("vertices")
      .number(surface.polygons()->vertices.size())
      .key("faces")
      .number(surface.polygons()->faces());
  json.key("scheme").text(kSubdivisionSchemes.name_of(surface.scheme()));
}

}  // namespace keyrail
