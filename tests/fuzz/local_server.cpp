#include "fuzz/local_server.hpp"

#include <nlohmann/json.hpp>
#include <stdexcept>

#include "api/service.hpp"
#include "store/sql/databases.hpp"
#include "store/sql/sql_backend.hpp"
#include "support/server_process.hpp"

namespace keyrail::fuzz {
namespace {

constexpr Limits kLimits{.keys = 500, .components = 16, .reply_numbers = 20'000};

/// Empty if there is none.
std::string_view flaw_of(const http::Reply& reply) {
  if (reply.status >= 500) return "a server error";
  // Inputs this small should be answered, or refused by their size.
  if (reply.status == 400 && reply.body.find("--max-work-seconds") != std::string::npos)
    return "work without end";
  // JSON has no way to write NaN or infinity.
  if (reply.content_type.ends_with("json") && !nlohmann::json::accept(reply.body)) return "broken JSON";
  const std::string_view rows =
      std::string_view(reply.body).substr(std::min(reply.body.find('\n'), reply.body.size()));
  const bool has_word =
      rows.find("nan") != std::string_view::npos || rows.find("inf") != std::string_view::npos;
  return reply.content_type.starts_with("text/csv") && has_word ? "a number that is not finite" : "";
}

}  // namespace

struct LocalServer::Parts {
  test::TempFolder folder;
  Store store{backend_on(sql::open_sqlite(folder.path() / sql::kDataFile))};
  Service service{store, {}, kLimits, {.work = {.seconds = 20}}};
};

LocalServer::LocalServer() : parts_(std::make_unique<Parts>()) {}
LocalServer::~LocalServer() = default;

Answer LocalServer::ask(std::string_view method, const std::string& target, std::string_view body) {
  http::Request request{.method = method, .target = target, .body = std::string(body)};
  const std::string asked = std::string(method) + ' ' + target;
  http::Reply reply;
  try {
    http::Outcome outcome = parts_->service.handle(request);
    const auto* job = std::get_if<http::Job>(&outcome);
    reply = job != nullptr ? job->run() : std::move(std::get<http::Reply>(outcome));
    while (reply.stream && reply.stream->next(reply.body)) {
    }
  } catch (const std::exception& error) {
    throw std::logic_error(asked + " threw: " + error.what());
  }
  if (const std::string_view flaw = flaw_of(reply); !flaw.empty())
    throw std::logic_error(asked + " gave " + std::string(flaw) + ": " + reply.body.substr(0, 1000));
  return {reply.status, std::move(reply.body)};
}

}  // namespace keyrail::fuzz
