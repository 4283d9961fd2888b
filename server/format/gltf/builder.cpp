#include "format/gltf/builder.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

#include "format/gltf/base64.hpp"
#include "format/gltf/gltf.hpp"

namespace keyrail::gltf {
namespace {

template <class Word>
void append_word(std::string& out, Word word) {
  const auto bytes = std::bit_cast<std::array<char, 4>>(word);
  out.append(bytes.data(), bytes.size());
}

std::string glb_of(std::string json, std::string_view binary) {
  constexpr std::size_t kHeads = 28;
  json.append((4 - json.size() % 4) % 4, ' ');
  const std::size_t length = kHeads + json.size() + binary.size();
  if (!std::in_range<std::uint32_t>(length))
    throw Problem::in_query("reply_too_large", "format", "A GLB holds at most 4 GiB. Export a CSV.");
  std::string file = "glTF";
  file.reserve(length);
  const auto append_words = [&](std::initializer_list<std::size_t> words) {
    for (const std::size_t word : words) append_word(file, static_cast<std::uint32_t>(word));
  };
  append_words({2, length, json.size(), kJsonChunk});
  file += json;
  append_words({binary.size(), kBinaryChunk});
  return file.append(binary);
}

}  // namespace

std::size_t Builder::add_accessor(std::span<const double> numbers, std::size_t width) {
  JsonWriter view = JsonWriter::resume(views_);
  view.begin_object().key("buffer").number(0).key("byteOffset").number(bytes_.size());
  view.key("byteLength").number(numbers.size() * sizeof(float)).end_object();

  Vector least(numbers.first(width));
  Vector most = least;
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    append_word(bytes_, static_cast<float>(numbers[i]));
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

std::string Builder::finish(Header members, Header animation, FileFormat container) && {
  animation.set("samplers", samplers_ + ']');
  animation.set("channels", channels_ + ']');
  members.members.insert(members.members.begin(), {"asset", R"({"version":"2.0","generator":"Keyrail"})"});
  members.set("animations", '[' + animation.json() + ']');
  members.set("accessors", accessors_ + ']');
  members.set("bufferViews", views_ + ']');
  Header buffer{{{"byteLength", std::to_string(bytes_.size())}}};
  if (container == FileFormat::gltf)
    buffer.set("uri", "\"data:application/octet-stream;base64," + to_base64(bytes_) + '"');
  members.set("buffers", '[' + buffer.json() + ']');
  return container == FileFormat::gltf ? members.json() + '\n' : glb_of(members.json(), bytes_);
}

}  // namespace keyrail::gltf
