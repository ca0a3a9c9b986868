#include "catalogue/parameters.hpp"

#include <algorithm>
#include <cmath>
#include <percept/core/error.hpp>
#include <percept/core/text.hpp>

namespace catalogue {
namespace {

[[noreturn]] void refuse_text(const std::string& flag, const std::string& text,
                              const std::string& rule) {
  throw percept::InvalidArgument(flag + " is '" + text + "'; it must be " + rule);
}

template <percept::detail::Number T>
T parse_finite(const std::string& flag, const std::string& text) {
  const auto number = percept::strings::parse_number<T>(text);
  if (number && std::isfinite(double(*number))) return *number;
  refuse_text(flag, text, std::integral<T> ? "a whole number" : "a finite number");
}

template <percept::detail::Number T, std::assignable_from<T> Target>
Parameter numeric(const std::string& name, Target target, const std::string& help) {
  Parameter parameter{
      name,
      help,
      std::integral<T> ? "N" : "X",
      Parameter::Kind::value,
      [&target, name](const std::string& text) { target = parse_finite<T>("--" + name, text); },
      [&target] {
        const std::optional<T> value = target;
        return value ? Value(*value) : Value();
      }};
  parameter.reset = [&target, initial = target] { target = initial; };
  return parameter;
}

}  // namespace

void Parameter::assign(const std::string& text) {
  set(text);
  assigned.push_back(text);
}

Parameter& Parameter::only_for(Texts names, std::string advice) {
  presets = std::move(names);
  hint = std::move(advice);
  return *this;
}

Parameter& Parameter::default_for(const std::string& preset, double value) {
  preset_defaults.emplace_back(
      preset, type == "N" ? concat(Index(value)) : percept::strings::to_text(value));
  return *this;
}

Parameter& Parameter::default_for(const std::string& preset, const std::string& choice) {
  preset_defaults.emplace_back(preset, choice);
  return *this;
}

Parameter& Parameter::idle_unless(std::function<bool()> applies, std::string reason) {
  has_effect = std::move(applies);
  idle_reason = std::move(reason);
  return *this;
}

Parameter& Parameters::apply_defaults_after(Parameter& preset) {
  preset.set = [this, choose = preset.set](const std::string& chosen) {
    choose(chosen);
    for (const Parameter& parameter : all_) {
      if (parameter.given() || parameter.preset_defaults.empty()) continue;
      parameter.reset();
      for (const auto& [name, text] : parameter.preset_defaults) {
        if (name == chosen) parameter.set(text);
      }
    }
  };
  return preset;
}

bool Parameters::takes(const Parameter& parameter) const {
  const Texts& names = parameter.presets;
  return names.empty() ||
         std::count(names.begin(), names.end(), to_text(find("preset")->get())) > 0;
}

Notices Parameters::check() const {
  Notices warnings;
  for (const Parameter& parameter : all_) {
    if (!parameter.given()) continue;
    if (!takes(parameter)) {
      throw percept::InvalidArgument(concat(parameter.flag(), " needs --preset ",
                                            join(parameter.presets, " or "),
                                            parameter.hint.empty() ? "" : "; ", parameter.hint));
    }
    if (parameter.has_effect && !parameter.has_effect())
      warnings.push_back(
          {codes::no_effect, concat(parameter.flag(), " has no effect ", parameter.idle_reason)});
  }
  return warnings;
}

Value Parameters::value(const Parameter& parameter) const {
  return takes(parameter) ? parameter.get() : Value();
}

Parameter& Parameters::add(const std::string& name, bool& target, const std::string& help) {
  const auto set = [&target, name](const std::string& text) {
    target = text == "true" || text == "1";
    if (!target && text != "false" && text != "0") refuse_text("--" + name, text, "true or false");
  };
  return all_.emplace_back(
      Parameter{name, help, "", Parameter::Kind::flag, set, [&target] { return Value(target); }});
}

Parameter& Parameters::add(const std::string& name, Index& target, const std::string& help) {
  return all_.emplace_back(numeric<Index, Index&>(name, target, help));
}

Parameter& Parameters::add(const std::string& name, double& target, const std::string& help) {
  return all_.emplace_back(numeric<double, double&>(name, target, help));
}

Parameter& Parameters::add(const std::string& name, std::optional<Index>& target,
                           const std::string& help) {
  return all_.emplace_back(numeric<Index, std::optional<Index>&>(name, target, help));
}

Parameter& Parameters::add(const std::string& name, std::optional<double>& target,
                           const std::string& help) {
  return all_.emplace_back(numeric<double, std::optional<double>&>(name, target, help));
}

Parameter& Parameters::add(const std::string& name, std::string& target, const std::string& help,
                           const std::string& type) {
  return all_.emplace_back(
      Parameter{name, help, type, Parameter::Kind::value,
                [&target](const std::string& text) { target = text; },
                [&target] { return target.empty() ? Value() : Value(target); }});
}

Parameter& Parameters::add(const std::string& name, Texts& target, const std::string& help,
                           const std::string& type) {
  Parameter parameter{name,
                      help,
                      type,
                      Parameter::Kind::list,
                      [&target](const std::string& text) { target.push_back(text); },
                      [&target] { return Value(target); }};
  parameter.reset = [&target] { target.clear(); };
  return all_.emplace_back(std::move(parameter));
}

Parameter& Parameters::add_choice(const std::string& name, const Texts& names,
                                  const std::string& help,
                                  const std::function<void(std::size_t)>& choose,
                                  const std::function<bool(std::size_t)>& chosen) {
  const auto set = [=](const std::string& text) {
    const auto found = std::find(names.begin(), names.end(), text);
    if (found == names.end()) refuse_text("--" + name, text, "one of " + join(names, ", "));
    choose(std::size_t(found - names.begin()));
  };
  const auto get = [=] {
    for (std::size_t i = 0; i < names.size(); ++i) {
      if (chosen(i)) return Value(names[i]);
    }
    return Value();
  };
  Parameter parameter{name, help, join(names, "|"), Parameter::Kind::value, set, get};
  parameter.reset = [set, initial = to_text(get())] { set(initial); };
  return all_.emplace_back(std::move(parameter));
}

const Parameter* Parameters::find(const std::string& name) const {
  const auto found =
      std::find_if(all_.begin(), all_.end(), [&](const Parameter& p) { return p.name == name; });
  return found == all_.end() ? nullptr : &*found;
}

Parameter* Parameters::find(const std::string& name) {
  return const_cast<Parameter*>(static_cast<const Parameters&>(*this).find(name));
}

bool Parameters::given(const std::string& name) const {
  const Parameter* const parameter = find(name);
  return parameter != nullptr && parameter->given();
}

Texts split(const std::string& text, char delimiter) {
  Texts parts(1);
  for (const char c : text) {
    if (c == delimiter) {
      parts.emplace_back();
    } else {
      parts.back() += c;
    }
  }
  return parts;
}

std::string join(const Texts& parts, const std::string& separator) {
  std::string text;
  for (std::size_t i = 0; i < parts.size(); ++i)
    text.append(i == 0 ? "" : separator).append(parts[i]);
  return text;
}

std::string to_text(const Value& value) {
  return std::visit(
      []<class T>(const T& held) -> std::string {
        if constexpr (std::same_as<T, bool>) {
          return held ? "true" : "false";
        } else if constexpr (percept::detail::Number<T>) {
          return concat(held);
        } else if constexpr (std::same_as<T, std::string>) {
          return held;
        } else if constexpr (std::same_as<T, std::monostate>) {
          return "";
        } else {
          Texts parts;
          for (const auto& part : held) parts.push_back(concat(part));
          return join(parts, " ");
        }
      },
      value);
}

std::optional<double> as_number(const Value& value) {
  if (const auto* const truth = std::get_if<bool>(&value)) return *truth ? 1 : 0;
  if (const auto* const whole = std::get_if<Index>(&value)) return double(*whole);
  if (const auto* const real = std::get_if<double>(&value)) return *real;
  return std::nullopt;
}

std::vector<double> parse_numbers(const std::string& flag, const std::string& text,
                                  const std::string& form) {
  const Texts parts = split(text, ',');
  if (parts.size() != split(form, ',').size()) refuse_text(flag, text, "of the form " + form);
  std::vector<double> numbers;
  for (const std::string& part : parts) numbers.push_back(parse_finite<double>(flag, part));
  return numbers;
}

}  // namespace catalogue
