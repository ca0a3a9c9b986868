// Named settings bound to variables. Every front end sets and reports them through these.
#pragma once

#include <cstddef>
#include <deque>
#include <functional>
#include <optional>
#include <percept/core/text.hpp>
#include <string>
#include <variant>
#include <vector>

#include "catalogue/advice.hpp"

namespace catalogue {

using percept::strings::concat;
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
  bool written = false;       // It names a file that is written, not read.
  Texts assigned{};           // What the user gave it.
  std::vector<int> places{};  // Where each of those stood, if they came from a command line.

  Texts presets{};  // Those that take it; all, if empty.
  std::string hint{};
  std::vector<std::pair<std::string, std::string>> preset_defaults{};
  std::function<void()> reset{};
  std::function<bool()> has_effect{};
  std::string idle_reason{};

  bool given() const { return !assigned.empty(); }

  bool positional() const { return name[0] >= 'A' && name[0] <= 'Z'; }
  std::string flag() const { return positional() ? name : "--" + name; }
  void assign(const std::string& text);

  /// Any other preset refuses it, and adds `advice` to the error.
  Parameter& only_for(Texts names, std::string advice = "");
  /// Its default under `preset`, for a number.
  Parameter& default_for(const std::string& preset, double value);
  /// The same for a choice.
  Parameter& default_for(const std::string& preset, const std::string& choice);
  /// Giving it while `applies()` is false warns that it "has no effect " + `reason`.
  Parameter& idle_unless(std::function<bool()> applies, std::string reason);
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

  /// Declares the choice `preset`; see Parameter::only_for() and default_for().
  template <class Enum>
    requires std::is_enum_v<Enum>
  Parameter& presets(Enum& target, const std::vector<std::pair<std::string, Enum>>& choices,
                     const std::string& help) {
    return apply_defaults_after(choice("preset", target, choices, help));
  }

  /// Refuses what the preset does not take, and returns a warning for what has no effect.
  Notices check() const;
  /// The value of `parameter`, or nothing if the preset does not take it.
  Value value(const Parameter& parameter) const;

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

  Parameter& apply_defaults_after(Parameter& preset);
  bool takes(const Parameter& parameter) const;

  std::deque<Parameter> all_;
};

Texts split(const std::string& text, char delimiter);
std::string join(const Texts& parts, const std::string& separator);
std::string to_text(const Value& value);
/// Nothing unless `value` is one number or a truth value.
std::optional<double> as_number(const Value& value);

/// The numbers in `text`, which must have as many commas as `form`, such as "ROW,COL".
std::vector<double> parse_numbers(const std::string& flag, const std::string& text,
                                  const std::string& form);

}  // namespace catalogue
