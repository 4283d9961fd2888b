#include <CLI/CLI.hpp>
#include <algorithm>
#include <cstdlib>
#include <iostream>
#include <string_view>

#include "cli/command.hpp"
#include "document/json/problem.hpp"

namespace keyrail::cli {
namespace {

std::string variable_of(const Flag& flag) {
  std::string name = "KEYRAIL_" + flag.name.substr(2);
  std::ranges::transform(name, name.begin(),
                         [](unsigned char c) { return c == '-' ? '_' : std::toupper(c); });
  return name;
}

/// For a service named keyrail, Kubernetes and Docker's links set KEYRAIL_PORT=tcp://ADDRESS:PORT in every
/// container nearby. That is not a setting. Their other variables match no flag.
bool is_service_link(const std::string& variable) {
  const char* set = std::getenv(variable.c_str());
  const std::string_view value = set == nullptr ? "" : set;
  return variable.ends_with("_PORT") &&
         (value.starts_with("tcp://") || value.starts_with("udp://") || value.starts_with("sctp://"));
}

struct AddFlag {
  CLI::App& app;
  const Flag& flag;

  CLI::Option* operator()(bool* target) const { return app.add_flag(flag.name, *target, flag.help); }
  CLI::Option* operator()(const Bounded& target) const {
    const auto check = [target](const std::string& text) -> std::string {
      const bool is_whole =
          !text.empty() && text.size() < 19 && text.find_first_not_of("0123456789") == std::string::npos;
      if (is_whole && std::stoull(text) >= target.least && std::stoull(text) <= target.most) return {};
      return "'" + text + "' is not a whole number from " + std::to_string(target.least) + " to " +
             std::to_string(target.most) + ".";
    };
    return app.add_option(flag.name, *target.value, flag.help)->capture_default_str()->check(check);
  }
  CLI::Option* operator()(std::string* target) const {
    return app.add_option(flag.name, *target, flag.help)->capture_default_str();
  }
  CLI::Option* operator()(std::optional<std::string>* target) const {
    return app.add_option_function<std::string>(
        flag.name, [target](const std::string& value) { *target = value; }, flag.help);
  }
  CLI::Option* operator()(std::vector<std::string>* target) const {
    return app.add_option(flag.name, *target, flag.help)->delimiter(',');
  }
  CLI::Option* operator()(const Repeated& target) const {
    return app.add_option(flag.name, *target.values, flag.help)
        ->allow_extra_args(!flag.name.starts_with('-'));
  }
};

void describe(CLI::App& app, const Command& command) {
  app.footer(command.examples);
  for (const Flag& flag : command.flags) {
    CLI::Option* option = std::visit(AddFlag{app, flag}, flag.target)->type_name(flag.value_name);
    if (!flag.name.starts_with('-')) {
      option->required();
    } else if (command.environment == Command::Environment::read && !is_service_link(variable_of(flag))) {
      option->envname(variable_of(flag));
    }
  }
}

/// Says where a problem is: at a pointer into a file's JSON, or at the flag that stands for a query
/// parameter.
std::string place_of(const Problem& problem) {
  if (problem.pointer() && !problem.pointer()->empty()) return "at " + *problem.pointer() + ": ";
  if (!problem.parameter()) return {};
  std::string flag = *problem.parameter();
  std::ranges::replace(flag, '_', '-');
  return "--" + flag + ": ";
}

}  // namespace

int run_command_line(const std::vector<Command>& commands, int argc, const char* const* argv) {
  CLI::App app("Keyrail: an animation curve and camera path server.", "keyrail");
  app.set_version_flag("--version", "keyrail " KEYRAIL_VERSION);
  app.footer("For a command's flags: keyrail COMMAND --help");
  app.get_formatter()->column_width(34);
  app.require_subcommand(0, 1);
  for (const Command& command : commands)
    describe(*app.add_subcommand(command.name, command.summary), command);
  try {
    app.parse(argc, argv);
    for (const Command& command : commands) {
      if (app.got_subcommand(command.name)) return command.run();
    }
    std::cerr << app.help();
    return 2;
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : 2;
  } catch (const Problem& problem) {
    std::cerr << "keyrail: " << place_of(problem) << problem.what() << '\n';
  } catch (const std::exception& error) {
    std::cerr << "keyrail: " << error.what() << '\n';
  }
  return 1;
}

}  // namespace keyrail::cli
