#include "format/samples/sampling.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "camera/shot/shot.hpp"
#include "curve/base/number_text.hpp"
#include "curve/fit/polyline.hpp"
#include "document/json/number_writer.hpp"
#include "format/base/visit_motion.hpp"

namespace keyrail {
namespace {

constexpr std::size_t kDefaultCount = 100;

/// Estimated costs in nanoseconds. They only decide whether a request needs a worker thread.
constexpr double kTextCost = 25;
constexpr double kBinaryCost = 3;
constexpr double kPacedOrTurnedCost = 100;
constexpr double kLegInversionCost = 15'000;

template <class AnyTrack>
double magnitude_of(const AnyTrack& track) {
  return track.curve().magnitude();
}

double magnitude_of(const Camera& camera) { return camera.magnitude(); }

template <class AnyTrack>
Signal path_signal(const AnyTrack& track, std::optional<Space> /*space*/, TimeRange range) {
  return signal_of(track, range.from, range.to);
}

Signal path_signal(const Camera& camera, std::optional<Space> space, TimeRange range) {
  return position_signal(camera, space.value_or(camera.space()), range.from, range.to);
}

}  // namespace

std::vector<std::string_view> sample_parameters(Collection collection) {
  std::vector<std::string_view> names{"at", "count", "step",   "fps",    "tolerance", "from",
                                      "to", "by",    "fields", "format", "precision", "euler_order"};
  if (collection == Collection::cameras)
    names.insert(names.end(), {"space", "sensor_width", "sensor_height", "sensor_fit"});
  return names;
}

TimeRange read_range(const Parameters& query, TimeRange whole) {
  const TimeRange range{query.number("from").value_or(whole.from), query.number("to").value_or(whole.to)};
  if (range.from <= range.to) return range;
  if (query.has("to")) query.refuse("to", "at least " + number_text(range.from) + ", where the range starts");
  throw Problem::in_query("bad_parameter", "from",
                          "from is past the end, which is at " + number_text(whole.to) +
                              ". To go on beyond it, give 'to' as well.");
}

SampleQuery::SampleQuery(const Parameters& query, const Limits& limits, SampleFormat default_format)
    : query_(query), most_numbers_(limits.reply_numbers), fields_(read_fields("fields")) {
  constexpr auto kMeasures = choices<bool>({{"time", false}, {"distance", true}});
  bool chosen = false;
  for (const std::string_view name : {"at", "count", "step", "fps", "tolerance"}) {
    if (!query.has(name)) continue;
    if (std::exchange(chosen, true)) {
      throw Problem::in_query("conflicting_parameters", name,
                              "Both " + std::string(chooser_) + " and " + std::string(name) +
                                  " choose the times. Give only one of at, count, step, fps and tolerance.");
    }
    chooser_ = name;
  }
  if (chooser_ == "at") {
    at_ = std::make_shared<const std::vector<double>>(query.numbers("at"));
    for (const std::string_view name : {"from", "to"}) {
      if (query.has(name))
        throw Problem::in_query(
            "conflicting_parameters", name,
            "at lists the times itself. Remove " + std::string(name) + ", or use count, step or fps.");
    }
  }
  by_distance_ = query.choice("by", kMeasures).value_or(false);
  if (by_distance_ && chooser_ == "fps")
    throw Problem::in_query("conflicting_parameters", "fps",
                            "fps counts time. With by=distance, use step or count.");
  style_.format = query.choice("format", kSampleFormats).value_or(default_format);
  if (const auto decimals = query.integer("precision", 0, kMostDecimals))
    style_.decimals = static_cast<int>(*decimals);
}

FieldChoice SampleQuery::read_fields(std::string_view parameter) const {
  FieldChoice choice{{},
                     query_.choice("space", kSpaces),
                     query_.choice("euler_order", kEulerOrders),
                     parameter,
                     query_.positive("sensor_width"),
                     query_.positive("sensor_height"),
                     query_.choice("sensor_fit", kSensorFits)};
  for (const std::string_view name : query_.items(parameter)) choice.names.emplace_back(name);
  return choice;
}

bool SampleQuery::needs_distance(const Model& model) const {
  const FieldChoice& fields = model.camera() && camera_fields_ ? *camera_fields_ : fields_;
  // Asking a camera for its journey could mean fitting its path.
  const bool is_keyed = (model.camera() && !model.camera()->has_plain_path()) ||
                        model.journey().pacing().kind == Pacing::Kind::keyed;
  return by_distance_ || !is_keyed || std::ranges::any_of(fields.names, [](const std::string& name) {
           return same_name(name, "distance");
         });
}

void SampleQuery::refuse_size() const {
  throw Problem::in_query("reply_too_large", chooser_,
                          "The reply would have more than " + std::to_string(most_numbers_) +
                              " numbers. Ask for fewer samples or fields, or for the range in parts.");
}

SampleTimes::List SampleQuery::adaptive_times(const Model& model, TimeRange range) const {
  const Accuracy accuracy{*query_.positive("tolerance"), most_numbers_ / 2};
  return std::make_shared<const std::vector<double>>(blaming_tolerance([&] {
    return polyline_times(
        visit_motion(model, [&](const auto& motion) { return path_signal(motion, fields_.space, range); }),
        accuracy);
  }));
}

SampleTimes SampleQuery::times_for(const Model& model) const {
  SampleTimes times{.by_distance = by_distance_ ? &model.journey() : nullptr, .is_sequence = !at_};
  if (model.camera() && fields_.space)
    times.distance_unit = convert_length(1, *fields_.space, model.camera()->space());
  if (at_) {
    times.places = at_;
    return times;
  }
  TimeRange whole = by_distance_ ? TimeRange{0, model.journey().length() / times.distance_unit}
                                 : TimeRange{model.span().start, model.span().end};
  const std::optional<std::int64_t> count =
      query_.integer("count", 1, static_cast<std::int64_t>(most_numbers_));
  if (count == 1) whole.to = std::max(whole.to, query_.number("from").value_or(whole.to));
  TimeRange range = read_range(query_, whole);
  try {
    if (chooser_ == "step") {
      times.places = Grid::stepped(range.from, range.to, *query_.positive("step"), most_numbers_);
    } else if (chooser_ == "fps") {
      times.places = Grid::framed(range.from, range.to, *query_.frame_rate("fps"), most_numbers_);
    } else if (chooser_ == "count") {
      times.places = Grid::counted(range.from, range.to, count.value_or(kDefaultCount));
    }
  } catch (const TooMuch&) {
    refuse_size();
  }
  if (is_adaptive()) {
    if (by_distance_)
      range = {model.journey().time_at(range.from * times.distance_unit),
               model.journey().time_at(range.to * times.distance_unit)};
    times = {adaptive_times(model, range)};
  }
  return times;
}

SampleTable SampleQuery::table(const Model& model) {
  const FieldChoice& fields = model.camera() && camera_fields_ ? *camera_fields_ : fields_;
  SampleTable table(model, times_for(model), fields);
  const std::size_t rows = table.times.size();
  const std::size_t numbers = rows * table.width();
  numbers_ += numbers;
  if (numbers_ > most_numbers_) refuse_size();

  const bool is_text = style_.format == SampleFormat::json || style_.format == SampleFormat::csv;
  const bool is_plain = model.track() && !model.track()->curve().timeline().has_eases();
  cost_ += static_cast<double>(numbers) * (is_text ? kTextCost : kBinaryCost);
  cost_ += static_cast<double>(rows * (table.columns.size() - (is_plain && !by_distance_ ? 2 : 1))) *
           kPacedOrTurnedCost;
  if (needs_distance(model))
    cost_ += static_cast<double>(std::min(rows, model.journey().arcs().uninverted())) * kLegInversionCost;
  return table;
}

void SampleQuery::check_for_overflow(const SampleTable& table) const {
  // No field of samples whose times and values are all below this can overflow.
  constexpr double kOrdinary = 1e11;
  const auto is_large = [](double number) { return std::abs(number) > kOrdinary; };
  const auto* grid = std::get_if<Grid>(&table.times.places);
  const bool is_far = grid != nullptr
                          ? is_large((*grid)[0]) || is_large((*grid)[grid->size() - 1])
                          : std::ranges::any_of(*std::get<SampleTimes::List>(table.times.places), is_large);
  if (is_far || is_large(visit_motion(table.model, [](const auto& motion) { return magnitude_of(motion); })))
    check_finite(table, style_.format);
}

Pieces sample_pieces(SampleTable table, const SampleStyle& style, std::string members) {
  const bool is_json = style.format == SampleFormat::json;
  if (!members.empty()) members += ',';
  std::string opening = is_json ? '{' + std::move(members) : "";
  return [writer = SampleWriter(std::move(table), style), opening = std::move(opening),
          is_json](std::string& out) mutable {
    out += std::exchange(opening, {});
    const bool more = writer.next(out);
    if (!more && is_json) out += "}\n";
    return more;
  };
}

}  // namespace keyrail
