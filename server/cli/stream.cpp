#include <csignal>
#include <iostream>
#include <memory>

#include "cli/command.hpp"
#include "curve/base/number_text.hpp"
#include "document/source/document.hpp"
#include "format/base/parameters.hpp"
#include "stream/player.hpp"

namespace keyrail::cli {
namespace {

struct StreamSettings {
  std::string camera;
  std::string to;
  std::string url = "http://127.0.0.1:" + std::to_string(kDefaultPort);
  std::string token;
  std::string protocol = "opentrackio";
  std::string fps = "25";
  std::size_t number = 1;
  bool loops = false;
};

FrameRate stream_rate(const Parameters& flags) {
  constexpr double kFastest = 1000;
  const FrameRate rate = *flags.frame_rate("fps");
  if (rate.fps() < 1 || rate.fps() > kFastest) flags.refuse("fps", "a rate from 1 to 1000");
  return rate;
}

http::HostAndPort receiver_of(const StreamSettings& settings) {
  if (const auto receiver = http::HostAndPort::parse(settings.to, std::nullopt)) return *receiver;
  throw Problem::in_query(
      "bad_parameter", "to",
      (settings.to.empty() ? "" : in_quotes(settings.to) + " is not a host and a port. ") +
          "Say where to send, as in --to 127.0.0.1:55555 or --to [::1]:55555.");
}

void announce(const StreamSettings& settings, const stream::Take& take, const stream::Playback& playback) {
  const stream::Frame& first = take.frames.front();
  std::cout << "Streaming " << settings.camera << " to " << settings.to << " as " << settings.protocol
            << ", from " << roughly(first.time) << " to " << roughly(take.end) << " s at "
            << roughly(playback.rate.fps()) << " frames per second.\nIts focal lengths are for a sensor of "
            << roughly(first.picture_width) << " by " << roughly(first.picture_height) << " mm.\n"
            << std::flush;
  if (settings.loops && !take.ends_on_a_frame())
    playback.notify("The camera ends between two frames, so each lap is rounded up to " +
                    std::to_string(take.lap()) + " frames.");
}

int stream_camera(const StreamSettings& settings) {
  constexpr auto kProtocols =
      choices<decltype(&stream::freed)>({{"opentrackio", stream::opentrackio}, {"freed", stream::freed}});
  Parameters flags;
  flags.add("protocol", settings.protocol);
  flags.add("fps", settings.fps);
  if (!is_legal_id(settings.camera))
    throw std::runtime_error(in_quotes(settings.camera) + " is not an id. Give the id of a stored camera.");
  const stream::Playback playback{stream_rate(flags),
                                  settings.loops ? stream::Repeat::loop : stream::Repeat::once,
                                  [](const std::string& text) { std::cerr << "keyrail: " + text + '\n'; }};
  const auto protocol = (*flags.choice("protocol", kProtocols))(
      {settings.camera, static_cast<std::uint8_t>(settings.number), playback.rate});
  stream::RemoteCamera camera(settings.url, settings.token, settings.camera, playback.rate);
  const stream::UdpSender sender(receiver_of(settings));
  stream::LiveTake live(camera, *protocol, playback.notify);

  // The stream outlives whatever reads its messages.
  std::signal(SIGPIPE, SIG_IGN);
  announce(settings, *live.latest(), playback);
  const stream::Tally tally = stream::play(live, *protocol, sender, playback);
  std::cout << "Frames sent: " << tally.sent << ". Missed: " << tally.missed << ".\n";
  return 0;
}

}  // namespace

Command stream_command() {
  const auto settings = std::make_shared<StreamSettings>();
  StreamSettings& s = *settings;
  return {"stream",
          "Play a stored camera in real time as UDP tracking data",
          "Examples:\n  keyrail stream shot1 --to 127.0.0.1:55555 --loop\n"
          "  keyrail stream shot1 --to 127.0.0.1:40000 --protocol freed --fps 59.94",
          {{"CAMERA", "", "The id of a stored camera", &s.camera},
           {"--to", "HOST:PORT", "Where to send the packets (required)", &s.to},
           {"--url", "URL", "The server", &s.url},
           {"--token", "TEXT", "A token that can read", &s.token},
           {"--protocol", "NAME", "opentrackio or freed", &s.protocol},
           {"--fps", "RATE", "Packets per second: 25, 29.97, 60000/1001", &s.fps},
           {"--loop", "", "Start again at the end, until stopped", &s.loops},
           {"--camera-number", "N", "FreeD's camera id, or OpenTrackIO's source number",
            Bounded{&s.number, 0, 255}}},
          [settings] { return stream_camera(*settings); },
          Command::Environment::read};
}

}  // namespace keyrail::cli
