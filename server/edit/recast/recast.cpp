#include "edit/recast/recast.hpp"

#include <cmath>
#include <utility>

#include "document/compile/camera_channels.hpp"

namespace keyrail {
namespace {

class TimeChange final : public Recast {
 public:
  using Recast::Recast;

  bool change(Document& document, const CameraChannel* /*channel*/) const override {
    return map_times(document, times());
  }
};

}  // namespace

std::optional<Document> Recast::change_whole(Document document) const {
  if (!change(document, nullptr)) return std::nullopt;
  for (const CameraChannel& channel : kCameraChannels) {
    const std::string member = member_of(document.header, channel);
    if (document.collection != Collection::cameras || !is_track(document, member)) continue;
    Document track = channel_track(document, member);
    if (!change(track, &channel)) return std::nullopt;
    put_channel_track(document, member, std::move(track));
  }
  return document;
}

StepResult map_motion_times(const Step& step, const LinearTimeMap& times, std::string_view field) {
  const Span& span = step.model().span();
  const bool keeps_length = times(span.end) > times(span.start) || span.duration() == 0;
  if (!std::isfinite(times(span.end) - times(span.start)) || !keeps_length)
    step.fields.refuse("overflow", field,
                       "The times would be too large or too close together to tell apart.");
  (void)step.positive("tolerance");
  const TimeChange change(span.start, span.end, times);
  if (std::optional<Document> whole = change.change_whole(step.document()))
    return {std::move(*whole), {{{"max_error", "0"}}}};
  return change.run(step);
}

}  // namespace keyrail
