#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "api/route.hpp"

namespace keyrail {

class Router {
 public:
  struct Match {
    const Route* route = nullptr;
    std::string_view variable;  ///< Still percent-encoded.
  };

  /// The routes must outlive this.
  explicit Router(const Routes& routes);

  /// HEAD goes where GET does.
  [[nodiscard]] Match find(std::string_view method, std::string_view path) const;
  /// The methods that a path takes, as the header Allow lists them. Empty if there is no such path.
  [[nodiscard]] std::string methods_of(std::string_view path) const;
  /// A sentence that offers a similar path that exists, or says where the paths are listed.
  [[nodiscard]] std::string suggest(std::string_view path) const;

 private:
  /// A path, split at its variable part.
  struct Pattern {
    const Route* route;
    std::string_view head;
    std::string_view tail;
    bool has_variable;

    [[nodiscard]] std::optional<std::string_view> match(std::string_view path) const;
  };

  std::vector<Pattern> patterns_;
};

}  // namespace keyrail
