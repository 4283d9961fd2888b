#include <camera/camera.hpp>
#include <curve/track.hpp>
#include <iostream>
#include <vector>

int main() {
  keyrail::TrackSpec path;
  path.settings.interpolation = keyrail::Interpolation::centripetal;
  path.add_key(0, {8, 2, 0});
  path.add_key(2, {0, 3, 8});
  path.add_key(5, {-6, 1, 0});
  const keyrail::TrackPtr track = keyrail::compile_track(path, {keyrail::Pacing::Kind::constant});

  const std::vector<double> times{0.5, 1.25, 4};
  std::vector<double> positions(times.size() * track->dimension());
  track->sample(times, 0, positions);

  const keyrail::Camera camera({.position = track});
  const keyrail::Pose pose = camera.pose(1.25, keyrail::Space::unity);

  std::cout.precision(17);
  for (const double number : positions) std::cout << number << ' ';
  std::cout << '\n' << pose.position.x << ' ' << pose.position.y << ' ' << pose.position.z << '\n';
}
