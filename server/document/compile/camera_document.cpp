#include "document/compile/camera_document.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "document/compile/camera_channels.hpp"
#include "document/compile/camera_rig.hpp"
#include "document/compile/camera_warnings.hpp"
#include "document/compile/rules.hpp"

namespace keyrail {
namespace {

bool ends_as_it_starts(const Channel& channel) {
  const TrackSpec& spec = channel.draft.spec;
  if (channel.draft.is_rotation) return ends_in_first_orientation(spec, channel.draft.axes);
  return spec.ends_as_it_starts();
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

/// The spans of the channels that are not constants; for a closed camera, within one lap.
std::vector<Span> channel_spans(const std::vector<Channel>& channels) {
  const auto is_closed = [](const Channel& channel) { return channel.model->journey().timeline().closed(); };
  double lap_start = std::numeric_limits<double>::infinity();
  for (const Channel& channel : channels) {
    if (is_closed(channel)) lap_start = std::min(lap_start, channel.model->span().start);
  }
  std::vector<Span> spans;
  for (const Channel& channel : channels) {
    if (channel.source == Channel::Source::constant) continue;
    Span& own = spans.emplace_back(channel.model->span());
    // A closed channel that starts late closes in the next lap.
    if (is_closed(channel) && own.start > lap_start) own.end = channel.draft.spec.times.back();
  }
  return spans;
}

/// From the first to the last time of all that moves the camera. If the camera has no `before` or `after`, it
/// takes that of the first channel that moves.
std::optional<Span> span_of(const std::vector<Channel>& channels, const CameraSpec& spec,
                            const TrackSettings& settings) {
  if (spec.sequence) return std::nullopt;
  std::vector<Span> spans = channel_spans(channels);
  const bool has_keys = !spans.empty();
  if (spec.position_follows) spans.insert(spans.begin(), spec.position_follows->subject->span());
  if (spec.target_follows) spans.push_back(spec.target_follows->subject->span());
  if (spec.shake && spec.shake->amount) spans.push_back(spec.shake->amount->span());
  if (spans.empty()) return std::nullopt;
  const auto moving = std::ranges::find_if(spans, [](const Span& span) { return span.duration() > 0; });
  const Span& leader = moving != spans.end() ? *moving : spans.front();
  return Span{std::ranges::min(spans, {}, &Span::start).start, std::ranges::max(spans, {}, &Span::end).end,
              has_keys ? settings.before.value_or(leader.before) : leader.before,
              has_keys ? settings.after.value_or(leader.after) : leader.after};
}

void read_constants(Fields& fields, CameraSpec& spec) {
  spec.space = fields.choice("space", kSpaces).value_or(spec.space);
  spec.euler_order = fields.choice("euler_order", kEulerOrders).value_or(spec.euler_order);
  spec.horizon = fields.choice("horizon", kHorizons).value_or(spec.horizon);
  const Sensor sensor = Sensor{}.with(fields.number("sensor_width"), fields.number("sensor_height"),
                                      fields.choice("sensor_fit", kSensorFits));
  spec.sensor_width = sensor.width;
  spec.sensor_height = sensor.height;
  spec.sensor_fit = sensor.fit;
  spec.aspect = fields.number("aspect").value_or(spec.aspect);
  spec.near = fields.number("near");
  spec.far = fields.number("far");
  spec.retime = fields.flag("retime").value_or(spec.retime);
  if (const auto up = fields.numbers("up", 3)) spec.up = to_vec3(*up);
  if (const auto centre = fields.numbers("up_from", 3)) spec.up_from = to_vec3(*centre);
}

}  // namespace

CameraPtr compile_camera_document(Document& document, const Context& context) {
  Fields fields(document.header, context.pointer);
  check_camera_members(fields, context);
  check_camera_keys(document.keys, context);
  const std::string space_as_sent = fields.text("space").value_or("");
  CameraSpec spec;
  read_constants(fields, spec);
  read_rig(document, context, spec);
  const ChannelDefaults defaults{read_settings(fields), spec.space, spec.euler_order,
                                 fields.flag("shortest").value_or(false),
                                 fields.flag("unwrap").value_or(false)};
  const Pacing pacing = read_pacing(fields);

  std::vector<Channel> channels = read_channels(document, defaults, context);
  for (Channel& channel : channels)
    channel.draft.spec.settings.values_are_angles = field_of(*channel.info) == KeyField::roll;
  share_period(channels, defaults.settings.closed ? defaults.settings.period : std::nullopt, context);

  for (Channel& channel : channels) {
    check_channel_range(*channel.info, channel.draft.spec,
                        context.inner(context.pointer, channel.locate, channel.warnings));
    Locator locate = channel.locate;
    if (field_of(*channel.info) == KeyField::position && fields.has("pacing")) {
      channel.draft.pacing = pacing;
      locate = [&](const Setting& place) {
        return place.field == "pacing" ? context.locate(place) : channel.locate(place);
      };
    }
    channel.model = compile_draft(channel.draft, context.inner(context.pointer, locate, channel.warnings));
    if (channel.info->track == nullptr) {
      spec.rotation = channel.model->rotation();
    } else {
      spec.*channel.info->track = channel.model->track();
    }
  }
  spec.span = span_of(channels, spec, defaults.settings);

  try {
    auto camera = std::make_shared<const Camera>(std::move(spec));
    check_rig(*camera, fields, context);
    if (context.origin == Origin::sent && camera->sequence() == nullptr)
      warn_about_camera({fields, space_as_sent, channels, camera->spec()}, context);
    return camera;
  } catch (const TooMuch& error) {
    context.refuse("too_much", {}, error.what());
  } catch (const SpecError& error) {
    const auto named = [&](const Channel& channel) { return channel.info->name == error.place().field; };
    const auto culprit = std::ranges::find_if(channels, named);
    const bool on_keys = culprit != channels.end() && culprit->source == Channel::Source::keys;
    throw Problem::in_body(
        error.code(), on_keys ? culprit->locate({0, "value"}) : context.locate(error.place()), error.what());
  }
}

}  // namespace keyrail
