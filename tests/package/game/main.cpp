// Plays documents that were saved from the server: game TRACK.json ROTATION.json CAMERA.json

#include <document/load.hpp>
#include <edit/edit.hpp>
#include <fstream>
#include <iostream>
#include <iterator>
#include <span>
#include <string>
#include <vector>

namespace {

std::string read_file(const char* path) {
  std::ifstream file(path, std::ios::binary);
  return {std::istreambuf_iterator<char>(file), {}};
}

void print(std::span<const double> numbers) {
  for (const double number : numbers) std::cout << number << ' ';
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc != 4) return 2;
  const keyrail::TrackPtr track = keyrail::load_track(read_file(argv[1]));
  const keyrail::RotationTrackPtr rotation = keyrail::load_rotation(read_file(argv[2]));
  const keyrail::CameraPtr camera = keyrail::load_camera(read_file(argv[3]));
  track->prepare();
  rotation->prepare();
  camera->prepare();

  std::cout.precision(17);
  keyrail::Quat turned = rotation->at(0.5);
  for (const double time : {0.5, 1.25, 4.0}) {
    const keyrail::Pose pose = camera->pose(time, keyrail::Space::unity);
    print(track->at(time));
    // The server gives each quaternion the sign that is nearer to the one before.
    turned = keyrail::aligned(rotation->at(time), turned);
    print(keyrail::to_vector(turned));
    print(keyrail::to_vector(pose.position));
    print(pose.matrix());
    print(camera->frustum(time, keyrail::Space::unity).projection());
  }

  const keyrail::Edit edit(R"([{"op": "smooth", "tolerance": 0.1}])");
  print(edit.apply(keyrail::Collection::tracks, read_file(argv[1])).result.model.track()->at(1.25));
} catch (const keyrail::Problem& problem) {
  std::cerr << problem.what() << '\n';
  return 1;
}
