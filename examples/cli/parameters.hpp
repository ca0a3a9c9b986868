// Named settings bound to variables. The command line, --json and sweeps all go through them.
#pragma once

#include <cstddef>
#include <deque>
#include <functional>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace cli {

using Index = std::ptrdiff_t;
using Texts = std::vector<std::string>;
using Value =
    std::variant<std::monostate, bool, Index, double, std::string, Texts, std::vector<double>>;

struct Parameter {
  enum class Kind { value, flag, list };

  std::string name;  // In capitals, it is positional.
  std::string help;
  std::string type;
  Kind kind = Kind::value;
  std::function<void(const std::string&)> set;
  std::function<Value()> get;
  bool required = false;
  bool given = false;

  bool positional() const { return name[0] >= 'A' && name[0] <= 'Z'; }
  std::string flag() const { return positional() ? name : "--" + name; }
  void assign(const std::string& text);
};

class Parameters {
 public:
  Parameters() = default;
  Parameters(const Parameters&) = delete;  // They refer to their owner's variables.
  Parameters& operator=(const Parameters&) = delete;

  Parameter& add(const std::string& name, bool& target, const std::string& help);
  Parameter& add(const std::string& name, Index& target, const std::string& help);
  Parameter& add(const std::string& name, double& target, const std::string& help);
  Parameter& add(const std::string& name, std::optional<Index>& target, const std::string& help);
  Parameter& add(const std::string& name, std::optional<double>& target, const std::string& help);
  Parameter& add(const std::string& name, std::string& target, const std::string& help,
                 const std::string& type = "FILE");
  Parameter& add(const std::string& name, Texts& target, const std::string& help,
                 const std::string& type = "FILE");

  template <class Enum>
    requires std::is_enum_v<Enum>
  Parameter& choice(const std::string& name, Enum& target,
                    const std::vector<std::pair<std::string, Enum>>& choices,
                    const std::string& help) {
    Texts names;
    for (const auto& entry : choices) names.push_back(entry.first);
    return add_choice(
        name, names, help, [&target, choices](std::size_t i) { target = choices[i].second; },
        [&target, choices](std::size_t i) { return target == choices[i].second; });
  }

  /// Null if there is none.
  Parameter* find(const std::string& name);
  const Parameter* find(const std::string& name) const;
  /// Whether the user set `name`.
  bool given(const std::string& name) const;

  std::deque<Parameter>& all() { return all_; }
  const std::deque<Parameter>& all() const { return all_; }

 private:
  Parameter& add_choice(const std::string& name, const Texts& names, const std::string& help,
                        const std::function<void(std::size_t)>& choose,
                        const std::function<bool(std::size_t)>& chosen);

  std::deque<Parameter> all_;
};

Texts split(const std::string& text, char delimiter);
std::string join(const Texts& parts, const std::string& separator);
std::string to_text(const Value& value);

/// The numbers in `text`, which must have as many commas as `form`, such as "ROW,COL".
std::vector<double> parse_numbers(const std::string& flag, const std::string& text,
                                  const std::string& form);

}  // namespace cli
