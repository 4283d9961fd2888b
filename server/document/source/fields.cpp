#include "document/source/fields.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

namespace keyrail {

void Fields::allow_only(std::span<const std::string_view> names, std::string_view owner) const {
  for (const Member& member : header_->members) {
    if (std::ranges::find(names, member.name) != names.end()) continue;
    refuse("unknown_field", member.name,
           in_quotes(member.name) + " is not a field of " + std::string(owner) + ". " +
               hint(member.name, names));
  }
}

void Fields::refuse_type(std::string_view name, std::string_view wanted) const {
  refuse("wrong_type", name,
         std::string(name).append(" must be ").append(wanted) + ", not " +
             in_quotes(header_->find(name)->json) + ".");
}

std::optional<double> Fields::number(std::string_view name) const {
  if (!has(name)) return std::nullopt;
  const std::string& json = header_->find(name)->json;
  if (json.front() != '-' && (json.front() < '0' || json.front() > '9')) refuse_type(name, "a number");
  return nlohmann::json::parse(json).get<double>();
}

std::optional<bool> Fields::flag(std::string_view name) const {
  if (!has(name)) return std::nullopt;
  const std::string& json = header_->find(name)->json;
  if (json != "true" && json != "false") refuse_type(name, "true or false");
  return json == "true";
}

std::optional<std::string> Fields::text(std::string_view name) const {
  if (!has(name)) return std::nullopt;
  if (!is_text(name)) refuse_type(name, "a string");
  return nlohmann::json::parse(header_->find(name)->json).get<std::string>();
}

std::optional<std::vector<double>> Fields::numbers(std::string_view name, std::size_t count) const {
  if (!has(name)) return std::nullopt;
  if (count == 1) return std::vector{*number(name)};
  // Counting commas first keeps a huge member from being parsed.
  const std::string& text = header_->find(name)->json;
  const bool is_short = is_array(name) && std::cmp_equal(std::ranges::count(text, ','), count - 1);
  const nlohmann::json array = is_short ? nlohmann::json::parse(text) : nlohmann::json::array();
  if (array.size() != count || !std::ranges::all_of(array, &nlohmann::json::is_number))
    refuse_type(name, "an array of " + std::to_string(count) + " numbers");
  return array.get<std::vector<double>>();
}

EasePtr Fields::ease(std::string_view name, std::string_view advice) {
  const std::optional<std::string> given = text(name);
  if (!given) return nullptr;
  try {
    NamedEase named = parse_ease(*given);
    respell(name, named.name);
    return std::move(named.ease);
  } catch (const std::invalid_argument& error) {
    refuse("bad_ease", name, std::string(error.what()).append(advice));
  }
}

}  // namespace keyrail
