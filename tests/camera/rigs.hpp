#pragma once

// Cameras of every build, for properties that hold for all.

#include "camera/camera.hpp"
#include "curve/gallery.hpp"

namespace keyrail::test {

inline TrackPtr constant(const std::vector<double>& value) { return compile_track(spec_of({{0, value}})); }

/// Calls check(camera) for each aim, horizon and kind of pacing, with roll and zoom.
inline void for_each_rig(const std::function<void(const Camera&)>& check) {
  Random random(30);
  std::size_t round = 0;
  for (const std::string aim : {"path", "target", "rotation"}) {
    for (const auto& [horizon_name, horizon] : kHorizons.entries) {
      for (const Pacing& pacing :
           {Pacing{}, Pacing{Pacing::Kind::constant}, Pacing{Pacing::Kind::smooth}, eased("smoothstep")}) {
        SCOPED_TRACE(aim + ", " + std::string(horizon_name) + ", pacing " +
                     std::to_string(static_cast<int>(pacing.kind)));
        TrackSpec path = random.spec(5, 3);
        path.settings.closed = ++round % 3 == 0;
        const auto channel = [&](std::size_t dimension, double reach, double offset = 0) {
          TrackSpec spec = path;
          spec.dimension = dimension;
          spec.values = random.row(dimension * path.keys(), reach);
          for (double& x : spec.values) x += offset;
          return spec;
        };
        CameraSpec spec{.space = kSpaces.entries[round % 5].value,
                        .position = compile_track(path, pacing),
                        .horizon = horizon};
        if (aim == "target") spec.target = compile_track(channel(3, 5, 30));
        if (aim == "rotation") spec.rotation = compile_rotation(channel(4, 1));
        spec.roll = compile_track(channel(1, 40));
        spec.fov = compile_track(channel(1, 20, 50));
        check(Camera(std::move(spec)));
        if (testing::Test::HasFailure()) return;
      }
    }
  }
}

}  // namespace keyrail::test
