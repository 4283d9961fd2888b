// Questions about a surface: its points, its meshes and how they connect.

#include <utility>

#include "api/replies.hpp"
#include "curve/base/error.hpp"
#include "format/analysis/surface_json.hpp"
#include "format/formats.hpp"

namespace keyrail {
namespace {

constexpr std::array<std::string_view, 3> kFinenesses{"resolution", "tolerance", "levels"};
constexpr std::int64_t kLargestInteger = std::int64_t{1} << 53U;

/// What `make(snapshot, opening)` returns, where `opening` starts a JSON object with the id and revision.
template <class Make>
http::Reply surface_reply(const Call& call, const Make& make) {
  const SnapshotPtr& snapshot = call.snapshot();
  return tagged_reply(call, snapshot->version.tag, [&] {
    std::string opening;
    JsonWriter json(opening);
    begin_identified(json, *snapshot);
    try {
      return make(*snapshot->model.surface(), opening);
    } catch (const Unanswerable& error) {
      throw Problem(422, error.code(), error.what());
    }
  });
}

std::optional<std::string_view> fineness_parameter(const Query& query) {
  std::optional<std::string_view> given;
  for (const std::string_view name : kFinenesses) {
    if (!query.has(name)) continue;
    if (given) {
      throw Problem::in_query("conflicting_parameters", name,
                              "Give only one of resolution, tolerance and levels.");
    }
    given = name;
  }
  return given;
}

/// Refuses a parameter that would have no effect on this type of surface.
void check_applies(const Surface& surface, const Fineness& fineness, std::optional<Scheme> scheme) {
  const auto refuse = [](std::string_view name, const char* detail) {
    return Problem::in_query("bad_parameter", name, detail);
  };
  const bool subdivides = fineness.levels.value_or(0) > 0;
  if (!surface.polygons() && (subdivides || scheme)) {
    throw refuse(subdivides ? "levels" : "scheme",
                 "Only a surface of type mesh is subdivided. Use resolution or tolerance.");
  }
  if (surface.polygons() && fineness.resolution) {
    throw refuse("resolution",
                 "A surface of type mesh keeps its own faces. To subdivide it, use levels or tolerance.");
  }
  if (subdivides && scheme.value_or(surface.scheme()) == Scheme::none) {
    throw refuse("levels",
                 "The mesh has no scheme to subdivide by. Add scheme=catmull-clark or scheme=loop, here or "
                 "in its document.");
  }
}

Meshed mesh_for(const Call& call, const Surface& surface) {
  const std::optional<std::string_view> parameter = fineness_parameter(call.query);
  const Fineness fineness{call.query.integer("resolution", 1, kLargestInteger),
                          call.query.positive("tolerance"), call.query.integer("levels", 0, kLargestInteger)};
  const std::optional<Scheme> scheme = call.query.choice("scheme", kSubdivisionSchemes);
  check_applies(surface, fineness, scheme);
  try {
    return surface.mesh(fineness, {call.limits.reply_numbers}, scheme);
  } catch (const TooMuch& error) {
    if (!parameter)
      throw Problem(400, "reply_too_large",
                    std::string(error.what()) + " Ask for a coarse one, or raise --max-reply-numbers.");
    throw Problem::in_query(
        "reply_too_large", *parameter,
        error.what() + std::string(fineness.tolerance ? " Raise " : " Lower ").append(*parameter) + ".");
  }
}

bool holds_meshes(const FileFormat& format) { return format.write_mesh != nullptr; }

/// Without a format that holds meshes, the reply is JSON.
http::Reply mesh_reply(const Call& call, const FileFormat* format) {
  return surface_reply(call, [&](const Surface& surface, std::string& opening) {
    const Meshed meshed = mesh_for(call, surface);
    if (format != nullptr && holds_meshes(*format))
      return pieces_reply(format->names.media_type, format->write_mesh(meshed.mesh, call.id));
    if (meshed.max_error) JsonWriter::resume(opening).key("max_error").number(*meshed.max_error);
    return pieces_reply(kJson, mesh_json(std::move(opening), meshed.mesh));
  });
}

http::Reply get_mesh(Call& call) {
  const auto suits = [](const FileFormat& one) { return holds_meshes(one) || one.names.name == "json"; };
  return mesh_reply(call, named_format(call.query, suits));
}

http::Reply get_surface_export(Call& call) {
  const FileFormat* format =
      call.query.has("format") ? named_format(call.query, holds_meshes) : format_of_file_name(".obj");
  http::Reply reply = mesh_reply(call, format);
  // The id is that of a stored surface, so it holds nothing that would need escaping.
  reply.headers.emplace_back("Content-Disposition",
                             "attachment; filename=\"" + format->file_name(call.id) + '"');
  return reply;
}

/// Reads a parameter that is an index from 0 to `count` - 1.
std::optional<Index> read_index(const Query& query, std::string_view name, std::size_t count) {
  if (count == 0 && query.has(name))
    throw Problem::in_query("bad_parameter", name, "The mesh is empty. Ask for a finer one.");
  return query.integer(name, 0, static_cast<std::int64_t>(count) - 1);
}

http::Reply get_topology(Call& call) {
  if (call.query.has("face") && call.query.has("vertex")) {
    throw Problem::in_query("conflicting_parameters", "vertex",
                            "Ask for the neighbours of a face or of a vertex, not both.");
  }
  const std::optional<EdgeTable> table = call.query.choice("table", kEdgeTables);
  return surface_reply(call, [&](const Surface& surface, std::string& opening) {
    const auto topology = std::make_shared<const Topology>(mesh_for(call, surface).mesh);
    const Mesh& mesh = topology->mesh();
    JsonWriter json = JsonWriter::resume(opening);
    write_topology(json, *topology);
    if (const auto face = read_index(call.query, "face", mesh.faces()))
      write_neighbours(json, topology->faces_beside(*face), mesh.face(*face));
    if (const auto vertex = read_index(call.query, "vertex", mesh.vertices.size())) {
      write_neighbours(json, topology->faces_round(*vertex), topology->vertices_round(*vertex));
    }
    if (!table) return json_reply(opening + '}');
    try {
      return pieces_reply(kJson,
                          edge_table_json(std::move(opening), topology, *table, call.limits.reply_numbers));
    } catch (const TooMuch& error) {
      throw Problem::in_query("reply_too_large", "table",
                              error.what() + std::string(" Ask for a coarser mesh."));
    }
  });
}

std::vector<Uv> read_places(const Query& query, const Limits& limits) {
  constexpr std::size_t kNumbersPerSample = 8;
  const std::vector<double> numbers = query.numbers("uv");
  if (numbers.empty())
    throw Problem::in_query("missing_parameter", "uv",
                            "Say where to sample, as uv=u,v,u,v with each from 0 to 1.");
  if (numbers.size() % 2 != 0 || std::ranges::min(numbers) < 0 || std::ranges::max(numbers) > 1)
    query.refuse("uv", "pairs of numbers from 0 to 1");
  if (numbers.size() / 2 * kNumbersPerSample > limits.reply_numbers) {
    throw Problem::in_query("reply_too_large", "uv",
                            "The reply would have too many numbers. Ask for fewer samples.");
  }
  std::vector<Uv> places;
  for (std::size_t i = 0; i < numbers.size(); i += 2) places.push_back({numbers[i], numbers[i + 1]});
  return places;
}

http::Reply get_surface_samples(Call& call) {
  return surface_reply(call, [&](const Surface& surface, std::string& opening) {
    if (surface.patches().empty()) {
      throw Problem::in_query("bad_parameter", "uv",
                              "A mesh or an implicit surface has no u and v. Ask for its points from /mesh.");
    }
    const Index patch = read_index(call.query, "patch", surface.patches().size()).value_or(0);
    JsonWriter json = JsonWriter::resume(opening);
    write_surface_samples(json, surface.patches()[patch], read_places(call.query, call.limits));
    return json_reply(opening + '}');
  });
}

http::Reply get_surface_report(Call& call) {
  return surface_reply(call, [&](const Surface& surface, std::string& opening) {
    JsonWriter json = JsonWriter::resume(opening);
    write_surface_report(json, surface);
    return json_reply(opening + '}');
  });
}

std::vector<std::string_view> with_fineness(std::vector<std::string_view> parameters) {
  parameters.insert(parameters.end(), kFinenesses.begin(), kFinenesses.end());
  parameters.emplace_back("scheme");
  return parameters;
}

}  // namespace

void add_surface_routes(Routes& routes) {
  const auto add = [&](const char* name, std::vector<std::string_view> parameters, decltype(Route::run) run) {
    parameters.emplace_back("revision");
    routes.push_back({"GET", document_path(Collection::surfaces) + name, std::move(parameters), run,
                      http::Lane::analysis, Need::read, Collection::surfaces});
  };
  add("/samples", {"uv", "patch"}, get_surface_samples);
  add("/mesh", with_fineness({"format"}), get_mesh);
  add("/topology", with_fineness({"face", "vertex", "table"}), get_topology);
  add("/report", {}, get_surface_report);
  add("/export", with_fineness({"format"}), get_surface_export);
}

}  // namespace keyrail
