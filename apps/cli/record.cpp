#include "cli/record.hpp"

#include <nlohmann/json.hpp>
#include <percept/core/version.hpp>

namespace cli {
namespace {

using catalogue::Value;
using Json = nlohmann::ordered_json;

void put(Json& object, const std::string& name, const Value& value) {
  Json& slot = object[name];
  std::visit(
      [&]<class T>(const T& held) {
        if constexpr (!std::same_as<T, std::monostate>) slot = held;
      },
      value);
}

std::string json_key(std::string name) {
  for (char& c : name) c = c == '-' ? '_' : char(std::tolower(c));
  return name;
}

}  // namespace

std::string Record::json(const std::vector<std::pair<std::string, Value>>* results) const {
  Json all{{kind, name}, {"parameters", Json::object()}};
  for (const catalogue::Parameters* const owner : owners) {
    for (const catalogue::Parameter& parameter : owner->all())
      put(all["parameters"], json_key(parameter.name), owner->value(parameter));
  }
  put(all, "seed", seed);
  if (results != nullptr) {
    all["results"] = Json::object();
    for (const auto& [key, value] : *results) put(all["results"], key, value);
  }
  all["command_line"] = words;
  all["version"] = percept::version();
  all["commit"] = percept::commit();
  return all.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace cli
