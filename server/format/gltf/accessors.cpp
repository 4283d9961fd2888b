#include "format/gltf/accessors.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>
#include <limits>
#include <tuple>
#include <utility>

#include "format/gltf/base64.hpp"
#include "format/gltf/compression.hpp"
#include "format/gltf/gltf.hpp"

namespace keyrail::gltf {
namespace {

static_assert(std::endian::native == std::endian::little,
              "glTF's numbers are read and written in the machine's byte order.");

struct Component {
  std::size_t code;
  std::size_t bytes;
  double largest;  ///< What stands for 1 if it is normalised.
  double (*read)(const char* bytes);
};

template <class Number>
constexpr Component component(std::size_t code) {
  return {code, sizeof(Number), static_cast<double>(std::numeric_limits<Number>::max()),
          [](const char* bytes) {
            Number number;
            std::memcpy(&number, bytes, sizeof number);
            return static_cast<double>(number);
          }};
}

constexpr std::array<Component, 6> kComponents{component<std::int8_t>(5120),   component<std::uint8_t>(5121),
                                               component<std::int16_t>(5122),  component<std::uint16_t>(5123),
                                               component<std::uint32_t>(5125), component<float>(kFloat)};

constexpr auto kWidths = choices<std::size_t>(
    {{"SCALAR", 1}, {"VEC2", 2}, {"VEC3", 3}, {"VEC4", 4}, {"MAT2", 4}, {"MAT3", 9}, {"MAT4", 16}});

const Component& component_of(const JsonNode& user) {
  const JsonNode code = user["componentType"];
  const auto* found = std::ranges::find(kComponents, code.whole(), &Component::code);
  if (found == kComponents.end()) code.refuse("is no component type of glTF 2.0");
  return *found;
}

std::size_t width_of(const JsonNode& accessor) {
  const std::optional<std::size_t> width = kWidths.find(accessor["type"].text());
  if (!width) accessor["type"].refuse("is no accessor type of glTF 2.0");
  return *width;
}

}  // namespace

/// Evenly spaced elements in a buffer.
struct Accessors::Run {
  Component type;
  std::size_t count = 0;
  std::size_t width = 1;
  std::size_t view = 0;
  std::size_t offset = 0;  ///< From the view's start.
  std::size_t stride = 0;
};

void Budget::expect(std::size_t numbers, const JsonNode& place) const {
  if (numbers > left_) {
    throw Problem::in_body("too_much", place.pointer(),
                           "The file has too much to import at once. Export fewer animations or meshes, or "
                           "raise --max-reply-numbers.");
  }
}

Accessors::Accessors(JsonNode root, std::optional<std::string_view> binary, const ImportOptions& options,
                     Budget& budget)
    : root_(std::move(root)), binary_(binary), options_(options), budget_(budget) {
  const JsonNode accessors = root_["accessors"];
  for (std::size_t i = 0; i < accessors.size(); ++i) {
    const JsonNode accessor = accessors.at(i);
    if (accessor["bufferView"].exists())
      std::ignore = locate(accessor, {component_of(accessor), accessor["count"].whole(), width_of(accessor)});
  }
  if (binary_ && root_["buffers"].size() > 0 && !root_["buffers"].at(0)["uri"].exists()) buffer(0);
}

Accessors::Run Accessors::locate(const JsonNode& user, Run run) const {
  constexpr std::size_t kLongestStride = 252;
  run.view = user["bufferView"].index_into(root_["bufferViews"]);
  const JsonNode view = root_["bufferViews"].at(run.view);
  const JsonNode buffer = root_["buffers"].at(view["buffer"].index_into(root_["buffers"]));
  const std::size_t start = view["byteOffset"].whole_or(0);
  const std::size_t length = view["byteLength"].whole();
  if (start + length > buffer["byteLength"].whole()) view.refuse("reaches past the end of its buffer");

  const std::size_t element = run.width * run.type.bytes;
  run.stride = view["byteStride"].whole_or(0);
  if (run.stride == 0) run.stride = element;
  if (run.stride < element || run.stride > kLongestStride)
    view["byteStride"].refuse("does not fit its accessor");
  const std::size_t offset = user["byteOffset"].whole_or(0);
  if (run.count > 0 && offset + (run.count - 1) * run.stride + element > length)
    user.refuse("reaches past the end of its buffer view");
  run.offset = offset;
  return run;
}

std::string Accessors::load(const JsonNode& uri) const {
  constexpr std::string_view kEncoding = ";base64,";
  const std::string_view text = uri.text();
  if (text.starts_with("data:")) {
    const std::size_t mark = text.find(kEncoding);
    std::optional<std::string> bytes;
    if (mark != std::string_view::npos) bytes = from_base64(text.substr(mark + kEncoding.size()));
    if (!bytes) uri.refuse("is not base64");
    return std::move(*bytes);
  }
  if (options_.read_beside) return options_.read_beside(text);
  throw Problem::in_body(
      "external_buffer", uri.pointer(),
      "The file's numbers are in another file, " + in_quotes(text) +
          ", and the server opens no file that an upload names. Send a GLB, which holds its "
          ".bin, or run 'keyrail convert', which reads beside the file.");
}

std::string_view Accessors::buffer(std::size_t index) {
  const JsonNode buffer = root_["buffers"].at(index);
  const bool is_chunk = index == 0 && binary_ && !buffer["uri"].exists();
  if (!is_chunk && !buffers_.contains(index)) buffers_[index] = load(buffer["uri"]);
  const std::string_view bytes = is_chunk ? *binary_ : std::string_view(buffers_[index]);
  if (bytes.size() < buffer["byteLength"].whole())
    buffer.refuse("is cut off: it has only " + std::to_string(bytes.size()) + " of its bytes");
  return bytes;
}

std::string_view Accessors::slice(const JsonNode& range) {
  const std::string_view bytes = buffer(range["buffer"].index_into(root_["buffers"]));
  const std::size_t start = range["byteOffset"].whole_or(0);
  const std::size_t length = range["byteLength"].whole();
  if (start + length > bytes.size()) range.refuse("reaches past the end of its buffer");
  return bytes.substr(start, length);
}

std::string_view Accessors::view_bytes(std::size_t index) {
  const JsonNode view = root_["bufferViews"].at(index);
  const JsonNode plain = root_["buffers"].at(view["buffer"].index_into(root_["buffers"]));
  for (const std::string_view name : {"EXT_meshopt_compression", "KHR_meshopt_compression"}) {
    const JsonNode packed = view["extensions"][name];
    // A copy that is not packed may lie beside the file, where only the command line can read it.
    if (!packed.exists() ||
        (plain["uri"].exists() && (options_.read_beside || plain["uri"].text().starts_with("data:"))))
      continue;
    if (!unpacked_.contains(index)) {
      budget_.spend(view["byteLength"].whole() / sizeof(float), view);
      unpacked_[index] = unpack_meshopt(packed, slice(packed), view["byteLength"].whole());
    }
    return unpacked_[index];
  }
  return slice(view);
}

void Accessors::decode(const Run& run, double* out) {
  const char* bytes = view_bytes(run.view).data();
  for (std::size_t i = 0; i < run.count; ++i) {
    for (std::size_t c = 0; c < run.width; ++c)
      *out++ = run.type.read(bytes + run.offset + i * run.stride + c * run.type.bytes);
  }
}

void Accessors::apply_sparse(const JsonNode& accessor, const Run& dense, std::vector<double>& numbers) {
  const JsonNode sparse = accessor["sparse"];
  const std::size_t count = sparse["count"].whole();
  if (count > dense.count) sparse["count"].refuse("is more than its accessor's");
  std::vector<double> indices(count);
  std::vector<double> values(count * dense.width);
  decode(locate(sparse["indices"], {component_of(sparse["indices"]), count}), indices.data());
  decode(locate(sparse["values"], {dense.type, count, dense.width}), values.data());
  for (std::size_t i = 0; i < count; ++i) {
    if (std::isnan(indices[i]) || indices[i] < 0 || indices[i] >= static_cast<double>(dense.count))
      sparse["indices"].refuse("names an element that its accessor does not have");
    std::copy_n(&values[i * dense.width], dense.width,
                &numbers[static_cast<std::size_t>(indices[i]) * dense.width]);
  }
}

Elements Accessors::read(const JsonNode& index) {
  const JsonNode accessor = root_["accessors"].at(index.index_into(root_["accessors"]));
  const Run run{component_of(accessor), accessor["count"].whole(), width_of(accessor)};
  if (run.count == 0) accessor["count"].refuse("is 0");
  budget_.spend(run.count * run.width, accessor);
  std::vector<double> numbers(run.count * run.width);
  if (accessor["bufferView"].exists()) decode(locate(accessor, run), numbers.data());
  if (accessor["sparse"].exists()) apply_sparse(accessor, run, numbers);
  const bool is_normalised = accessor["normalized"].is_true() && run.type.code != kFloat;
  for (double& number : numbers) {
    if (!std::isfinite(number)) accessor.refuse("holds a NaN or an infinity");
    if (is_normalised) number = std::max(-1.0, number / run.type.largest);
  }
  return {run.count, run.width, std::move(numbers)};
}

}  // namespace keyrail::gltf
