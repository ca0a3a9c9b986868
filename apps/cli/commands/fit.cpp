// percept fit.
#include <percept/analysis/fit.hpp>

#include "cli/commands/bench.hpp"

namespace cli {
namespace {

class FitCommand : public Bench {
 public:
  FitCommand() {
    parameters
        .add("MODEL", description_,
             "lhe2d or lhe3d, which then take the general preset; or any model, with --vary")
        .required = true;
    parameters.add("vary", vary_, "A parameter to fit; repeat for more", "NAME=LOW:HIGH");
    parameters.choice(
        "by", options_.target,
        {{"signs", percept::FitTarget::signs}, {"magnitudes", percept::FitTarget::magnitudes}},
        "Match the directions, or the measured sizes in a --folder");
    parameters.add("iterations", options_.iterations,
                   "Runs over the trials for each family left out");
    parameters.add("samples", options_.samples, "Random starts to try as well");
    declare(16);
  }

  Results execute(const Context& context) override {
    const std::string name = description_.substr(0, description_.find(':'));
    const bool field = name == "lhe2d" || name == "lhe3d";
    if (field && !make_model(description_)->parameters.given("preset"))
      description_ = extended(description_, "preset=general");
    std::vector<percept::FitRange> ranges;
    const auto probe = make_model(description_);
    for (const percept::FitRange& range : candidates(field)) {
      Parameter& parameter = find_parameter(*probe, range.name);
      if (parameter.given() && vary_.empty()) continue;  // The user has fixed it.
      if (parameter.given())
        throw percept::InvalidArgument(range.name + " is given twice; fix it or vary it, once");
      if (parameter.type != "X")
        throw percept::InvalidArgument(
            range.name +
            " is not a real number, so it cannot be fitted; try its values with percept score");
      parameter.assigned = {"varied"};
      ranges.push_back(range);
    }
    const auto describe = [&](const std::vector<double>& values) {
      std::string text = description_;
      for (std::size_t i = 0; i < values.size(); ++i)
        text = extended(text, ranges[i].name + "=" + percept::strings::to_text(values[i], 4));
      return text;
    };

    load();
    options_.seed = context.seed;
    const percept::FitResult fit = percept::fit(
        ranges,
        [&](const std::vector<double>& values) {
          const auto runner = model(describe(values));
          return percept::predicted_effects(
              [&](const Image<float>& image) { return see(*runner, image, context); }, trials_);
        },
        trials_, battery_.ppd, options_, context.progress);

    record("cross-validated", fit.held_out);
    record("fitted", fit.effects);
    record_trivial_rules();
    io::Table values{{"parameter", "value", "low", "high"}};
    for (std::size_t i = 0; i < ranges.size(); ++i)
      values.add(ranges[i].name, percept::strings::to_text(fit.values[i], 4), ranges[i].low,
                 ranges[i].high);
    save({{"parameters.csv", io::encode_csv(values)}});
    if (!quiet) print("\n" + describe(fit.values) + "\n");
    results_.insert(results_.end(),
                    {{"model", describe(fit.values)}, {"values", fit.values}, {"runs", fit.runs}});
    return results_;
  }

 private:
  static std::string extended(const std::string& description, const std::string& setting) {
    return description + (description.find(':') == std::string::npos ? ":" : ",") + setting;
  }

  std::vector<percept::FitRange> candidates(bool field) const {
    // These starts are round numbers, not the shipped fit, which has seen every family.
    if (vary_.empty() && field)
      return {{"mean-width", 0.03125, 2, 0.25},
              {"weight1", -2, 4, 1},
              {"weight2", -2, 4, 1},
              {"weight3", -2, 4, 1}};
    if (vary_.empty())
      throw percept::InvalidArgument(
          "say which parameters of this model to fit, with --vary NAME=LOW:HIGH");
    std::vector<percept::FitRange> list;
    for (const std::string& text : vary_) {
      const Texts parts = split(text, '=');
      if (parts.size() != 2 || split(parts[1], ':').size() != 2)
        throw percept::InvalidArgument("--vary is '" + text +
                                       "'; it must be of the form NAME=LOW:HIGH");
      const std::vector<double> ends =
          parse_numbers("--vary", join(split(parts[1], ':'), ","), "LOW,HIGH");
      list.push_back({parts[0], ends[0], ends[1]});
    }
    return list;
  }

  std::string description_;
  Texts vary_;
  percept::FitOptions options_;
};

}  // namespace

std::unique_ptr<Command> fit_command() { return std::make_unique<FitCommand>(); }

}  // namespace cli
