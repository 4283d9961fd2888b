// One libFuzzer program for every target. KEYRAIL_FUZZ_TARGET names the one to run.

#include <cstdint>
#include <cstdlib>
#include <stdexcept>

#include "fuzz/targets.hpp"

namespace {

const keyrail::fuzz::Target& chosen_target() {
  const char* name = std::getenv("KEYRAIL_FUZZ_TARGET");
  for (const keyrail::fuzz::Target& target : keyrail::fuzz::all_targets()) {
    if (name != nullptr && target.name == name) return target;
  }
  throw std::runtime_error("Set KEYRAIL_FUZZ_TARGET to the name of a folder in tests/fuzz/inputs.");
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const keyrail::fuzz::Target& target = chosen_target();
  static keyrail::fuzz::LocalServer server;
  target.run(server, {reinterpret_cast<const char*>(data), size});
  return 0;
}
