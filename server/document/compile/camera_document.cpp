#include "document/compile/camera_document.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "curve/base/number_text.hpp"
#include "document/compile/camera_channels.hpp"

namespace keyrail {
namespace {

void check_fields(const Fields& fields) {
  std::vector<std::string_view> names = shared_fields();
  for (const ChannelInfo& channel : kChannels) names.push_back(info(channel.field).name);
  names.insert(names.end(),
               {"euler", "space", "sensor_height", "aspect", "near", "far", "horizon", "up", "retime"});
  fields.allow_only(names, "a camera");
}

void check_keys(const KeyList& keys, const Context& context) {
  std::size_t index = 0;
  std::optional<double> latest;
  bool warned = false;
  keys.for_each([&](const Key& key) {
    const double time = keys.time_of(key);
    if (!key.has_any(KeyField::euler, KeyField::focus_distance)) {
      context.refuse(
          "missing_field", {index, "position"},
          "The key at time " + number_text(time) +
              " sets no channel. Give it a position, a target, a rotation, a roll or a lens value.");
    }
    if (latest == time && !key.is_cut()) {
      context.refuse("duplicate_time", {index, "time"},
                     "Two keys are at time " + number_text(time) +
                         R"(. Make them one, or give the later "cut": true to jump there.)");
    }
    if (!key.has(KeyField::position) && key.has_any(KeyField::in, KeyField::out_weight) &&
        !std::exchange(warned, true)) {
      context.warnings.push_back(
          {"no_effect", "Tangents, handles and weights are the position's, and this key has no position.",
           context.locate({index, ""})});
    }
    latest = time;
    ++index;
  });
}

void check_lens_range(const Channel& channel) {
  const KeyField field = channel.info.field;
  if (field != KeyField::fov && field != KeyField::focal_length && field != KeyField::focus_distance) return;
  const TrackSpec& spec = channel.draft.spec;
  for (std::size_t key = 0; key < spec.keys(); ++key) {
    const double value = spec.value(key).front();
    if ((value > 0 || (value == 0 && field == KeyField::focus_distance)) &&
        (value < 180 || field != KeyField::fov))
      continue;
    throw Problem::in_body(
        "out_of_range", channel.locate({key, "value"}),
        channel.info.name() + " is " + number_text(value) +
            (field == KeyField::fov ? ". It is vertical degrees, more than 0 and less than 180."
                                    : ". It must be positive."));
  }
}

bool ends_as_it_starts(const Channel& channel) {
  const TrackSpec& spec = channel.draft.spec;
  if (channel.draft.is_rotation) return ends_in_first_orientation(spec, channel.draft.axes);
  const bool whole_turns = channel.info.field == KeyField::roll &&
                           std::remainder(spec.values.back() - spec.values.front(), 360) == 0;
  return whole_turns || spec.ends_as_it_starts();
}

/// Gives the closed channels one period, as if they were the components of one track.
void share_period(std::vector<Channel>& channels, std::optional<double> period, const Context& context) {
  std::vector<Channel*> closed;
  std::vector<double> times;
  for (Channel& channel : channels) {
    const TrackSpec& spec = channel.draft.spec;
    if (!spec.settings.closed || spec.times.front() == spec.times.back()) continue;
    closed.push_back(&channel);
    times.insert(times.end(), spec.times.begin(), spec.times.end());
    if (!period) period = spec.settings.period;
  }
  if (closed.empty()) return;
  sort_unique(times);
  const double duration = times.back() - times.front();
  const auto is_whole = [&](const Channel* channel) {
    return channel->draft.spec.times.front() == times.front() &&
           channel->draft.spec.times.back() == times.back();
  };
  const bool has_seam = std::ranges::all_of(closed,
                                            [&](const Channel* channel) {
                                              return !is_whole(channel) || ends_as_it_starts(*channel);
                                            }) &&
                        std::ranges::any_of(closed, is_whole);
  if (has_seam && period)
    context.warn_ignored({{}, "period"}, "The last key repeats the first, so it is the seam.");
  const double shared =
      has_seam ? duration : period.value_or(duration + duration / static_cast<double>(times.size() - 1));
  for (Channel* channel : closed) {
    TrackSettings& settings = channel->draft.spec.settings;
    settings.seam = has_seam && is_whole(channel) ? Seam::last_key : Seam::closing_segment;
    settings.period = settings.seam == Seam::last_key ? std::nullopt : std::optional(shared);
  }
}

/// All the times of all channels but the constants; for a closed camera, one lap. Where the camera does not
/// say how it goes on outside, the first channel that moves does.
std::optional<Span> span_of(const std::vector<Channel>& channels, const TrackSettings& settings) {
  constexpr double kForever = std::numeric_limits<double>::infinity();
  const auto is_closed = [](const Channel& channel) { return channel.model->journey().timeline().closed(); };
  double lap_start = kForever;
  for (const Channel& channel : channels) {
    if (is_closed(channel)) lap_start = std::min(lap_start, channel.model->span().start);
  }
  const Span* leader = nullptr;
  double start = kForever;
  double end = -kForever;
  for (const Channel& channel : channels) {
    if (channel.source == Channel::Source::constant) continue;
    const Span& own = channel.model->span();
    if (leader == nullptr || (leader->duration() == 0 && own.duration() > 0)) leader = &own;
    // A closed channel that starts late closes in the next lap.
    const bool is_late = is_closed(channel) && own.start > lap_start;
    start = std::min(start, own.start);
    end = std::max(end, is_late ? channel.draft.spec.times.back() : own.end);
  }
  if (leader == nullptr) return std::nullopt;
  return Span{start, end, settings.before.value_or(leader->before), settings.after.value_or(leader->after)};
}

/// The channels on the camera's own keys share their settings, so the first speaks for them all.
void merge_warnings(const std::vector<Channel>& channels, const Context& context) {
  const auto is_keyed = [](const Channel& channel) { return channel.source == Channel::Source::keys; };
  bool has_spoken = false;
  for (const Channel& channel : channels) {
    if (is_keyed(channel) && std::exchange(has_spoken, true)) continue;
    for (const Warning& warning : channel.warnings) {
      // A setting that is idle here may work in a channel with more keys.
      const auto uses_it = [&](const Channel& other) {
        return is_keyed(other) && other.draft.spec.keys() > channel.draft.spec.keys() &&
               std::ranges::count(other.warnings, warning.pointer, &Warning::pointer) == 0;
      };
      if (!is_keyed(channel) || std::ranges::none_of(channels, uses_it)) context.warnings.push_back(warning);
    }
  }
}

void warn_of_ignored_members(const Fields& fields, const CameraSpec& spec, bool has_keys,
                             const Context& context) {
  const auto warn_if = [&](bool idle, std::initializer_list<const char*> names, const char* reason) {
    for (const char* name : names) {
      if (idle && fields.has(name)) context.warn_ignored({{}, name}, reason);
    }
  };
  warn_if(spec.rotation != nullptr, {"horizon", "up"}, "The rotation says which way is up.");
  warn_if(!spec.position->journey().pacing().moves_keys(), {"retime"},
          "It needs a pacing of 'constant' or an ease.");
  warn_if(spec.space == Space::unity || spec.space == Space::unreal, {"euler_order"},
          "This space has its own order.");
  warn_if(!spec.rotation, {"shortest"}, "It needs keys with Euler angles.");
  warn_if(!has_keys, {"interpolation", "ease", "tension", "continuity", "bias"},
          "It is for the camera's own keys. Put it in the channel's track.");
}

void read_constants(Fields& fields, CameraSpec& spec) {
  spec.space = fields.choice("space", kSpaces).value_or(spec.space);
  spec.euler_order = fields.choice("euler_order", kEulerOrders).value_or(spec.euler_order);
  spec.horizon = fields.choice("horizon", kHorizons).value_or(spec.horizon);
  spec.sensor_height = fields.number("sensor_height").value_or(spec.sensor_height);
  spec.aspect = fields.number("aspect").value_or(spec.aspect);
  spec.near = fields.number("near");
  spec.far = fields.number("far");
  spec.retime = fields.flag("retime").value_or(spec.retime);
  if (const auto up = fields.numbers("up", 3)) spec.up = to_vec3(*up);
}

}  // namespace

CameraPtr compile_camera_document(Document& document, const Context& context) {
  Fields fields(document.header, context.pointer);
  check_labels(fields);
  check_fields(fields);
  check_keys(document.keys, context);
  CameraSpec spec;
  read_constants(fields, spec);
  const ChannelDefaults defaults{read_settings(fields), spec.space, spec.euler_order,
                                 fields.flag("shortest").value_or(false)};
  const Pacing pacing = read_pacing(fields);

  std::vector<Channel> channels = read_channels(document, defaults, context);
  share_period(channels, defaults.settings.closed ? defaults.settings.period : std::nullopt, context);

  for (Channel& channel : channels) {
    check_lens_range(channel);
    Locator locate = channel.locate;
    if (channel.info.field == KeyField::position && fields.has("pacing")) {
      channel.draft.pacing = pacing;
      locate = [&](const Setting& place) {
        return place.field == "pacing" ? context.locate(place) : channel.locate(place);
      };
    }
    channel.model = compile_draft(channel.draft, {context.pointer, locate, context.limits, channel.warnings});
    if (channel.info.track == nullptr) {
      spec.rotation = channel.model->rotation();
    } else {
      spec.*channel.info.track = channel.model->track();
    }
  }
  merge_warnings(channels, context);
  spec.span = span_of(channels, defaults.settings);

  try {
    auto camera = std::make_shared<const Camera>(std::move(spec));
    warn_of_ignored_members(fields, camera->spec(), !document.keys.pages.empty(), context);
    return camera;
  } catch (const SpecError& error) {
    const auto named = [&](const Channel& channel) { return channel.info.name() == error.place().field; };
    const auto culprit = std::ranges::find_if(channels, named);
    const bool on_keys = culprit != channels.end() && culprit->source == Channel::Source::keys;
    throw Problem::in_body(
        error.code(), on_keys ? culprit->locate({0, "value"}) : context.locate(error.place()), error.what());
  }
}

}  // namespace keyrail
