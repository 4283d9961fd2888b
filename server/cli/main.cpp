#include "cli/command.hpp"

int main(int argc, char** argv) {
  using namespace keyrail::cli;
  std::vector<Command> commands{serve_command()};
  add_file_commands(commands);
  add_backup_commands(commands);
  commands.push_back(health_command());
  return run_command_line(commands, argc, argv);
}
