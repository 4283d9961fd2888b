#include "format/gltf/builder.hpp"

#include <algorithm>
#include <utility>

#include "format/gltf/base64.hpp"
#include "format/gltf/glb.hpp"
#include "format/gltf/gltf.hpp"

namespace keyrail::gltf {

std::size_t Builder::add_accessor(std::span<const double> numbers, std::size_t width) {
  JsonWriter view = JsonWriter::resume(views_);
  view.begin_object().key("buffer").number(0).key("byteOffset").number(bytes_.size());
  view.key("byteLength").number(numbers.size() * sizeof(float)).end_object();

  Vector least(numbers.first(width));
  Vector most = least;
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    append_float(bytes_, numbers[i]);
    least[i % width] = std::min(least[i % width], numbers[i]);
    most[i % width] = std::max(most[i % width], numbers[i]);
  }
  JsonWriter json = JsonWriter::resume(accessors_);
  json.begin_object().key("bufferView").number(accessor_count_).key("componentType").number(kFloat);
  json.key("count")
      .number(numbers.size() / width)
      .key("type")
      .text(width == 1 ? "SCALAR" : "VEC" + std::to_string(width));
  json.key("min").numbers(least).key("max").numbers(most).end_object();
  return accessor_count_++;
}

void Builder::add_channel(const TrackSpec& keys, std::size_t width, std::string_view target) {
  std::vector<double> output;
  for (std::size_t key = 0; key < keys.keys(); ++key) {
    for (const std::span<const double> row : {keys.in[key], keys.value(key), keys.out[key]})
      output.insert(output.end(), row.begin(), row.end());
  }
  JsonWriter sampler = JsonWriter::resume(samplers_);
  sampler.begin_object().key("input").number(add_accessor(keys.times, 1));
  sampler.key("output").number(add_accessor(output, width));
  sampler.key("interpolation").text(kSchemes.name_of(keys.settings.interpolation)).end_object();
  JsonWriter::resume(channels_)
      .begin_object()
      .key("sampler")
      .number(channel_count_++)
      .key("target")
      .raw(target)
      .end_object();
}

std::string Builder::finish(Header members, Header animation, GltfContainer container) && {
  animation.set("samplers", samplers_ + ']');
  animation.set("channels", channels_ + ']');
  members.members.insert(members.members.begin(), {"asset", R"({"version":"2.0","generator":"Keyrail"})"});
  members.set("animations", '[' + animation.json() + ']');
  members.set("accessors", accessors_ + ']');
  members.set("bufferViews", views_ + ']');
  Header buffer{{{"byteLength", std::to_string(bytes_.size())}}};
  if (container == GltfContainer::json)
    buffer.set("uri", "\"data:application/octet-stream;base64," + to_base64(bytes_) + '"');
  members.set("buffers", '[' + buffer.json() + ']');
  return container == GltfContainer::json ? members.json() + '\n'
                                          : glb_opening(members.json(), bytes_.size()) + bytes_;
}

}  // namespace keyrail::gltf
