#include <libpq-fe.h>

#include <stdexcept>

#include "store/sql/postgres_session.hpp"

namespace keyrail::sql {
namespace {

/// An unescaped '@' or '/' in a password would make libpq take a part of it for the host, and print that.
bool has_unambiguous_password(std::string_view url) {
  const std::string_view rest = url.substr(url.find("//") + 2);
  const std::size_t last = rest.rfind('@');
  return last == std::string_view::npos || rest.find_first_of("@/?") == last;
}

}  // namespace

std::string describe_postgres_url(const std::string& url) {
  const bool is_url = url.starts_with("postgresql://") || url.starts_with("postgres://");
  // libpq's own error message is not used, because it quotes the URL with its password.
  const std::unique_ptr<PQconninfoOption, decltype(&PQconninfoFree)> options(
      is_url && has_unambiguous_password(url) ? PQconninfoParse(url.c_str(), nullptr) : nullptr,
      PQconninfoFree);
  if (!options) {
    throw std::runtime_error(
        "--database is not a URL of the form postgresql://USER:PASSWORD@HOST:PORT/DATABASE?OPTION=VALUE with "
        "options that libpq knows. Within a part, write @ as %40, / as %2F, ? as %3F and % as %25.");
  }
  const auto part = [&](const char* before, std::string_view keyword, const char* after) {
    for (const PQconninfoOption* option = options.get(); option->keyword != nullptr; ++option) {
      if (option->keyword == keyword && option->val != nullptr)
        return before + std::string(option->val) + after;
    }
    return std::string();
  };
  return "postgresql://" + part("", "user", "@") + part("", "host", "") + part(":", "port", "") +
         part("/", "dbname", "");
}

}  // namespace keyrail::sql
