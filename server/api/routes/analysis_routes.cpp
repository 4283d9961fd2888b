// Questions about a whole track or camera.

#include <utility>

#include "api/replies.hpp"
#include "format/analysis/analysis_json.hpp"
#include "format/analysis/plot.hpp"
#include "format/samples/sampling.hpp"

namespace keyrail {
namespace {

/// An object with the document's id and revision, and the members that `write(json, model)` adds.
/// `tag_suffix` stands for anything else that it depends on.
template <class Write>
http::Reply analysis_reply(const Call& call, const Write& write, const std::string& tag_suffix = "") {
  const SnapshotPtr& snapshot = call.snapshot();
  return tagged_reply(call, snapshot->motion_tag() + tag_suffix, [&] {
    std::string body;
    JsonWriter json(body);
    write(begin_identified(json, *snapshot), snapshot->model);
    json.end_object();
    return json_reply(std::move(body));
  });
}

/// The latest revision of the surface that the query names, or null if it names none.
SnapshotPtr surface_of(const Call& call) {
  const std::optional<std::string_view> id = call.query.text("surface");
  if (!id) return nullptr;
  if (!is_legal_id(*id)) call.query.refuse("surface", "the id of a surface");
  return call.store.get({Collection::surfaces, std::string(*id)}, std::nullopt);
}

ReportOptions report_options(const Call& call, const SnapshotPtr& surface) {
  return {call.query.choice("space", kSpaces), surface ? surface->model.surface().get() : nullptr,
          call.query.flag("joints").value_or(true)};
}

http::Reply get_report(Call& call) {
  const SnapshotPtr surface = surface_of(call);
  return analysis_reply(
      call,
      [&](JsonWriter& json, const Model& model) { write_report(json, model, report_options(call, surface)); },
      surface ? "." + surface->version.tag : "");
}

http::Reply post_report(Call& call) {
  const Checked checked = call.read_body();
  std::string body;
  JsonWriter json(body);
  const SnapshotPtr surface = surface_of(call);
  write_report(json.begin_object(), checked.model, report_options(call, surface));
  json.end_object();
  return json_reply(std::move(body));
}

http::Reply get_closest(Call& call) {
  const std::vector<double> point = call.query.numbers("point");
  if (point.empty())
    throw Problem::in_query("missing_parameter", "point",
                            "Give the point to come closest to, as point=x,y,z.");
  return analysis_reply(call, [&](JsonWriter& json, const Model& model) {
    if (model.rotation())
      throw Problem::in_query("bad_parameter", "point", "A rotation has no path in space to come close to.");
    const std::size_t dimension = model.camera() ? 3 : model.track()->dimension();
    if (point.size() != dimension)
      call.query.refuse("point", std::to_string(dimension) + " numbers, like the path");
    write_closest(json, model, Vector(point), call.query.choice("space", kSpaces));
  });
}

http::Reply get_segments(Call& call) {
  return analysis_reply(call, [&](JsonWriter& json, const Model& model) {
    const std::size_t pose_components = model.rotation() ? 4 : 8;
    const std::size_t components = model.track() ? model.track()->dimension() : pose_components;
    const Accuracy accuracy{call.query.positive("tolerance").value_or(Accuracy{}.tolerance),
                            call.limits.reply_numbers / (4 * components + 1)};
    blaming_tolerance([&] { write_segments(json, model, accuracy, call.query.choice("space", kSpaces)); });
  });
}

http::Reply get_plot(Call& call) {
  constexpr std::int64_t kSmallest = 320;
  constexpr std::int64_t kLargest = 8000;
  const SnapshotPtr& snapshot = call.snapshot();
  const TimeRange range = read_range(call.query, {snapshot->model.span().start, snapshot->model.span().end});
  PlotOptions options{name_of(snapshot->document).value_or(call.id), range.from, range.to};
  if (const auto width = call.query.integer("width", kSmallest, kLargest))
    options.width = static_cast<double>(*width);
  if (const auto height = call.query.integer("height", kSmallest, kLargest))
    options.height = static_cast<double>(*height);
  return tagged_reply(call, snapshot->motion_tag(), [&] {
    return http::Reply{200,
                       "image/svg+xml",
                       {{"Content-Security-Policy", "default-src 'none'; style-src 'unsafe-inline'"}},
                       plot(snapshot->model, options)};
  });
}

http::Reply get_basis(Call& call) {
  constexpr std::int64_t kDefaultCount = 100;
  constexpr std::int64_t kLargestCount = 100'000;
  const std::optional<Basis> basis = kBases.find(call.id);
  if (!basis)
    throw Problem(404, "not_found", in_quotes(call.id) + " is not a basis. " + kBases.suggest(call.id));
  const std::int64_t most = std::min(kLargestCount, static_cast<std::int64_t>(call.limits.reply_numbers / 5));
  std::string body;
  JsonWriter json(body);
  write_basis(json.begin_object(), *basis,
              Grid::counted(0, 1, call.query.integer("count", 1, most).value_or(kDefaultCount)));
  json.end_object();
  return tagged_reply(call, TagMixer().add(body).tag(), [&] { return json_reply(std::move(body)); });
}

}  // namespace

void add_analysis_routes(Routes& routes) {
  for (const Collection collection : {Collection::tracks, Collection::cameras}) {
    const std::string one = document_path(collection);
    const auto add = [&](Route route) {
      if (collection == Collection::cameras && route.run != get_plot) route.parameters.emplace_back("space");
      route.lane = http::Lane::analysis;
      route.collection = collection;
      routes.push_back(std::move(route));
    };
    std::vector<std::string_view> of_report{"joints"};
    if (collection == Collection::cameras) of_report.emplace_back("surface");
    add({"POST", "/v1/report/" + std::string(info(collection).singular), of_report, post_report});
    of_report.emplace_back("revision");
    add({"GET", one + "/report", of_report, get_report});
    add({"GET", one + "/closest", {"point", "revision"}, get_closest});
    add({"GET", one + "/segments", {"tolerance", "revision"}, get_segments});
    add({"GET", one + "/plot", {"from", "to", "width", "height", "revision"}, get_plot});
  }
  routes.push_back({"GET", "/v1/basis/{name}", {"count"}, get_basis, http::Lane::analysis});
}

}  // namespace keyrail
