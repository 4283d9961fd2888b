#include "store/links.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "document/source/fields.hpp"

namespace keyrail {
namespace {

LinkKind link_kind_of(const Model& model) {
  if (model.camera())
    return model.camera()->is_orthographic() ? LinkKind::orthographic : LinkKind::perspective;
  return model.rotation() ? LinkKind::rotation : LinkKind::points;
}

}  // namespace

std::vector<Link> links_of(const Document& document, const Referents& referents) {
  std::vector<Link> links;
  std::set<Address> seen;
  for (Reference& reference : references_of(document)) {
    if (!seen.insert(reference.address).second) continue;
    const LinkKind kind = link_kind_of(referents.at(reference.address));
    links.push_back({std::move(reference), kind});
  }
  return links;
}

bool is_of_kind(const std::string& summary, LinkKind kind) {
  Header members = read_json({summary}).header;
  const Fields fields(members, "");
  // A summary of format 1 has neither `dimension` nor `orthographic`. Such a revision has not changed since
  // the upgrade, so it is the one that the writer of the link compiled against.
  if (kind == LinkKind::points)
    return fields.text("kind") == "value" && fields.number("dimension").value_or(3) == 3;
  if (kind == LinkKind::rotation) return fields.text("kind") == "rotation";
  return fields.flag("orthographic") != (kind == LinkKind::perspective);
}

std::string_view describe(LinkKind kind) {
  constexpr std::array<std::string_view, 4> kWords{"a track of points [x, y, z]", "a rotation track",
                                                   "a perspective camera", "an orthographic camera"};
  return kWords.at(static_cast<std::size_t>(kind));
}

Problem still_referred_to(const std::string& refusal, std::span<const std::string> cameras) {
  constexpr std::size_t kMostInText = 20;
  std::string names;
  std::string listed;
  JsonWriter json(listed);
  json.begin_array();
  for (std::size_t i = 0; i < cameras.size(); ++i) {
    if (i < kMostInText) names.append(i == 0 ? "'" : ", '").append(cameras[i]) += '\'';
    json.begin_object().key("collection").text("cameras").key("id").text(cameras[i]).end_object();
  }
  json.end_array();
  if (cameras.size() > kMostInText) names += " and " + std::to_string(cameras.size() - kMostInText) + " more";
  const bool is_one = cameras.size() == 1;
  return Problem(409, "in_use",
                 refusal + ", since the " + (is_one ? "camera " : "cameras ") + names +
                     (is_one ? " refers" : " refer") + " to it. First change or delete " +
                     (is_one ? "that, or make it" : "those, or make them") +
                     " stand alone with the edit 'reduce'.")
      .with_dependants(std::move(listed));
}

}  // namespace keyrail
