#include "support/server_process.hpp"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <fstream>
#include <sstream>
#include <stdexcept>
#include <thread>

namespace keyrail::test {
namespace {

template <class Condition>
void wait_until(const Condition& condition, const char* what) {
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::minutes(1);
  while (!condition()) {
    if (std::chrono::steady_clock::now() > deadline)
      throw std::runtime_error(std::string("Waited too long for ") + what);
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }
}

std::vector<char*> pointers_to(Arguments& texts) {
  std::vector<char*> pointers;
  for (std::string& text : texts) pointers.push_back(text.data());
  pointers.push_back(nullptr);
  return pointers;
}

Arguments joined(Arguments first, const Arguments& rest) {
  first.insert(first.end(), rest.begin(), rest.end());
  return first;
}

}  // namespace

TempFolder::TempFolder() {
  std::string pattern = (std::filesystem::temp_directory_path() / "keyrail-test-XXXXXX").string();
  if (::mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("Cannot make a temporary folder");
  path_ = pattern;
}

TempFolder::~TempFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::string TempFolder::write(const std::string& name, const std::string& bytes) const {
  std::ofstream(path_ / name, std::ios::binary) << bytes;
  return (path_ / name).string();
}

std::string read_file(const std::filesystem::path& path) {
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  return bytes.str();
}

Process::Process(const Arguments& arguments, const Arguments& environment) {
  Arguments words = joined({KEYRAIL_PROGRAM}, arguments);
  Arguments variables = environment;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    if (!std::string_view(*entry).starts_with("KEYRAIL_")) variables.emplace_back(*entry);
  }
  const std::vector<char*> argv = pointers_to(words);
  const std::vector<char*> envp = pointers_to(variables);
  const std::string out = logs_.write("out", "");
  const std::string err = logs_.write("err", "");
  pid_ = ::fork();
  if (pid_ < 0) throw std::runtime_error("Cannot start keyrail");
  if (pid_ > 0) return;
  ::prctl(PR_SET_PDEATHSIG, SIGKILL);
  ::dup2(::open("/dev/null", O_RDONLY), STDIN_FILENO);
  ::dup2(::open(out.c_str(), O_WRONLY), STDOUT_FILENO);
  ::dup2(::open(err.c_str(), O_WRONLY), STDERR_FILENO);
  ::execve(argv.front(), argv.data(), envp.data());
  ::_exit(127);
}

Process::~Process() {
  if (has_ended()) return;
  ::kill(pid_, SIGKILL);
  ::waitpid(pid_, nullptr, 0);
}

bool Process::has_ended() {
  int status = 0;
  if (status_ < 0 && ::waitpid(pid_, &status, WNOHANG) == pid_)
    status_ = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
  return status_ >= 0;
}

int Process::wait() {
  wait_until([&] { return has_ended(); }, "keyrail to end");
  return status_;
}

int Process::stop(int signal) {
  if (!has_ended()) ::kill(pid_, signal);
  return wait();
}

ServerProcess::ServerProcess(const std::filesystem::path& data, const Arguments& flags,
                             const Arguments& environment)
    : Process(joined({"serve", "--port", "0", "--data", data.string()}, flags), environment) {
  wait_until([&] { return has_ended() || output().find('\n') != std::string::npos; }, "keyrail to start");
  if (has_ended()) throw std::runtime_error("keyrail did not start: " + errors());
  const std::string text = output();
  port_ = static_cast<std::uint16_t>(std::stoi(text.substr(text.rfind(':', text.find('\n')) + 1)));
}

}  // namespace keyrail::test
