#include "document/compile/text_resolver.hpp"

#include <algorithm>
#include <utility>

#include "document/compile/check.hpp"

namespace keyrail {
namespace {

struct TextReader {
  TextSource source;
  Limits limits;
  Referents known;

  /// `outer` is the chain of documents that are being read.
  Referents resolve(std::span<const Reference> references, const std::vector<Address>& outer) {
    Referents found;
    for (const Reference& reference : references) {
      if (!known.contains(reference.address)) read(reference, outer);
      if (known.contains(reference.address)) found.emplace(reference.address, known.at(reference.address));
    }
    return found;
  }

  void read(const Reference& reference, std::vector<Address> chain) {
    const Address& address = reference.address;
    if (std::ranges::find(chain, address) != chain.end()) {
      throw Problem::in_body("cycle", reference.pointer,
                             in_quotes(address.id) + " would be its own shot. Choose another camera.");
    }
    if (chain.size() > kMostNestedSequences)
      throw Problem::in_body("too_deep", reference.pointer, std::string(kNestingRule));
    std::optional<std::string> text = source(reference);
    if (!text) return;
    chain.push_back(address);
    try {
      const Resolver inner = [&](std::span<const Reference> references) {
        return resolve(references, chain);
      };
      known.emplace(address, read_motion(address.collection, std::move(*text), limits, inner).model);
    } catch (const Problem& problem) {
      const std::string place = problem.pointer().value_or("");
      throw Problem::in_body(
          problem.code(), reference.pointer,
          "In " + in_quotes(address.id) + (place.empty() ? "" : ", at " + place) + ": " + problem.what());
    }
  }
};

}  // namespace

Resolver text_resolver(TextSource source, const Limits& limits) {
  return [reader = std::make_shared<TextReader>(std::move(source), limits)](
             std::span<const Reference> references) { return reader->resolve(references, {}); };
}

}  // namespace keyrail
