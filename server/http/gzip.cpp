#include "http/gzip.hpp"

#define ZLIB_CONST
#include <zlib.h>

#include <array>
#include <charconv>
#include <new>

#include "curve/base/names.hpp"

namespace keyrail::http {
namespace {

class Deflater {
 public:
  /// What zlib allocates with these settings, rounded up.
  static constexpr std::size_t kBytes = 300'000;

  Deflater() {
    constexpr int kGzipWindow = 16 + MAX_WBITS;
    constexpr int kMemoryLevel = 8;
    // On numbers, the default level takes several times as long to save a tenth.
    if (deflateInit2(&state_, Z_BEST_SPEED, Z_DEFLATED, kGzipWindow, kMemoryLevel, Z_DEFAULT_STRATEGY) !=
        Z_OK)
      throw std::bad_alloc();
  }
  ~Deflater() { deflateEnd(&state_); }
  Deflater(const Deflater&) = delete;
  Deflater& operator=(const Deflater&) = delete;

  void add(std::string_view bytes, std::string& out) {
    constexpr std::size_t kMostAtOnce = 1U << 30U;  // zlib counts in 32 bits.
    for (std::size_t first = 0; first < bytes.size(); first += kMostAtOnce)
      run(bytes.substr(first, kMostAtOnce), Z_NO_FLUSH, out);
  }
  void finish(std::string& out) { run({}, Z_FINISH, out); }

 private:
  void run(std::string_view bytes, int flush, std::string& out) {
    std::array<char, 1U << 14U> block;
    state_.next_in = reinterpret_cast<const Bytef*>(bytes.data());
    state_.avail_in = static_cast<uInt>(bytes.size());
    do {
      state_.next_out = reinterpret_cast<Bytef*>(block.data());
      state_.avail_out = block.size();
      deflate(&state_, flush);
      out.append(block.data(), block.size() - state_.avail_out);
    } while (state_.avail_out == 0);
  }

  z_stream state_{};
};

class GzipStream final : public BodyStream {
 public:
  GzipStream(std::string opening, std::unique_ptr<BodyStream> rest)
      : plain_(std::move(opening)), rest_(std::move(rest)) {}

  bool next(std::string& out) override {
    deflater_.add(plain_, out);
    plain_.clear();
    if (rest_->next(plain_)) return true;
    deflater_.add(plain_, out);
    deflater_.finish(out);
    return false;
  }

  [[nodiscard]] std::size_t held_bytes() const override {
    return rest_->held_bytes() + plain_.capacity() + Deflater::kBytes;
  }

 private:
  std::string plain_;  ///< Made, but not yet compressed.
  std::unique_ptr<BodyStream> rest_;
  Deflater deflater_;
};

/// The weight of an entry such as "gzip;q=0.5". One that cannot be read counts as 0.
double weight_of(std::string_view entry) {
  const std::size_t semicolon = entry.find(';');
  if (semicolon == std::string_view::npos) return 1;
  const std::string_view parameter = trimmed(entry.substr(semicolon + 1), " \t");
  double weight = 0;
  if (equal_ignoring_case(parameter.substr(0, 2), "q="))
    std::from_chars(parameter.data() + 2, parameter.data() + parameter.size(), weight);
  return weight;
}

}  // namespace

bool accepts_gzip(const Request& request) {
  std::optional<double> of_gzip;
  std::optional<double> of_identity;
  double of_others = 0;
  for (std::string_view list = request.header("Accept-Encoding").value_or(""); !list.empty();) {
    const std::string_view entry = list.substr(0, list.find(','));
    list.remove_prefix(std::min(list.size(), entry.size() + 1));
    const std::string_view coding = trimmed(entry.substr(0, entry.find(';')), " \t");
    if (equal_ignoring_case(coding, "gzip") || equal_ignoring_case(coding, "x-gzip"))
      of_gzip = weight_of(entry);
    if (equal_ignoring_case(coding, "identity")) of_identity = weight_of(entry);
    if (coding == "*") of_others = weight_of(entry);
  }
  const double weight = of_gzip.value_or(of_others);
  return weight > 0 && weight >= of_identity.value_or(of_others);
}

std::string gzip(std::string_view bytes) {
  std::string out;
  Deflater deflater;
  deflater.add(bytes, out);
  deflater.finish(out);
  return out;
}

std::unique_ptr<BodyStream> gzip(std::string opening, std::unique_ptr<BodyStream> rest) {
  return std::make_unique<GzipStream>(std::move(opening), std::move(rest));
}

}  // namespace keyrail::http
