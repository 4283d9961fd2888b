#pragma once

// Subcommands describe their flags as plain data, and only command_line.cpp knows the parser.

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace keyrail::cli {

/// A whole number within bounds. What `value` holds beforehand is the default.
struct Bounded {
  std::size_t* value;
  std::size_t least;
  std::size_t most;
};

/// A flag or an argument that may be given many times. Unlike a plain vector's, its values may hold commas.
struct Repeated {
  std::vector<std::string>* values;
};

struct Flag {
  std::string name;  ///< "--port"; without dashes, an argument that must be given.
  std::string value_name;
  std::string help;
  std::variant<bool*, Bounded, std::string*, std::optional<std::string>*, std::vector<std::string>*, Repeated>
      target;
};

struct Command {
  enum class Environment : std::uint8_t { ignored, read };

  std::string name;
  std::string summary;
  std::string examples;
  std::vector<Flag> flags;
  /// Returns the exit status. Owns what the flags point to. An exception is printed, and gives status 1.
  std::function<int()> run;
  /// Whether --some-flag is also the variable KEYRAIL_SOME_FLAG.
  Environment environment = Environment::ignored;
};

Command serve_command();
Command sample_command();
Command convert_command();
Command edit_command();
Command backup_command();
Command restore_command();
Command health_command();
Command stream_command();

/// Returns the exit status: 2 for a wrong command line.
int run_command_line(const std::vector<Command>& commands, int argc, const char* const* argv);

inline constexpr std::size_t kDefaultPort = 7420;
inline constexpr std::size_t kLargestPort = 65535;

}  // namespace keyrail::cli
