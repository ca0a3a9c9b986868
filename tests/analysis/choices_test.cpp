#include <percept/analysis/choices.hpp>
#include <percept/core/random.hpp>

#include "support/catch.hpp"

using namespace percept;
using support::mentions;

namespace {

// Three conditions, each at seven real differences. The model's illusion is a c^b in condition c.
constexpr Index stimuli_shown = 21;
const std::vector<FitRange> size_and_growth{{"a", -1, 1}, {"b", 0.2, 4}};

Vector<double> modelled(const std::vector<double>& p) {
  return Vector<double>::NullaryExpr(stimuli_shown, [&](Index s) {
    return 0.25 * double(s % 7 - 4) + p[0] * std::pow(1 + Index(s / 7), p[1]);
  });
}

std::vector<Choices> simulated(const Psychometric& observer, Index trials, std::uint64_t seed) {
  Random random(seed);
  std::vector<Choices> choices;
  for (const double effect : modelled({0.2, 0.8})) {
    Choices& made = choices.emplace_back();
    for (Index n = 0; n < trials; ++n) {
      const bool guesses = random.uniform() < observer.lapse;
      ++((guesses ? 0 : effect) + observer.noise * random.normal() > 0 ? made.first : made.second);
    }
  }
  return choices;
}

}  // namespace

TEST_CASE("a fit to choices finds the observer that made them") {
  const auto choices = simulated({0.2, 0.06}, 4000, 1);
  const ChoiceFit fit = fit_choices(size_and_growth, modelled, choices);
  CHECK(std::abs(fit.values[0] - 0.2) < 3 * fit.errors[0]);
  CHECK(std::abs(fit.values[1] - 0.8) < 3 * fit.errors[1]);
  CHECK(fit.observer.noise == Approx(0.2).epsilon(0.03));
  CHECK(fit.observer.lapse == Approx(0.06).margin(0.006));
  // No small change is more likely.
  const double best = log_likelihood(fit.fitted, choices);
  for (int move = 0; move < 8; ++move) {
    std::vector<double> all{fit.values[0], fit.values[1], fit.observer.noise, fit.observer.lapse};
    all[std::size_t(move / 2)] *= move % 2 == 0 ? 1.01 : 0.99;
    CHECK(log_likelihood(modelled(all).unaryExpr(Psychometric{all[2], all[3]}), choices) < best);
  }
}

TEST_CASE("its standard errors are the spread over experiments") {
  double squares = 0;
  constexpr int experiments = 60;
  for (std::uint64_t seed = 0; seed < experiments; ++seed) {
    const ChoiceFit fit =
        fit_choices(size_and_growth, modelled, simulated({0.3, 0.04}, 300, seed), {.folds = 0});
    CHECK(fit.held_out.size() == 0);
    squares += std::pow((fit.values[0] - 0.2) / fit.errors[0], 2) / experiments;
  }
  CHECK(std::sqrt(squares) == Approx(1).margin(0.3));
}

TEST_CASE("a family's choices have no say in its held-out chances") {
  auto choices = simulated({0.3, 0}, 50, 2);
  for (std::size_t s = 0; s < choices.size(); ++s) choices[s].family = std::to_string(s / 7);
  const ChoiceFit before = fit_choices(size_and_growth, modelled, choices);
  for (std::size_t s = 0; s < 7; ++s) choices[s].first += 30;
  const ChoiceFit after = fit_choices(size_and_growth, modelled, choices);
  CHECK(before.held_out.head(7) == after.held_out.head(7));
  CHECK(before.held_out.tail(7) != after.held_out.tail(7));
  CHECK(before.fitted.head(7) != after.fitted.head(7));
}

TEST_CASE("what the choices leave open has an infinite error, and bad input is refused") {
  const auto choices = simulated({0.3, 0}, 50, 3);
  const auto gain = [](const std::vector<double>& p) -> Vector<double> {
    return (1 + p[0]) * modelled({0.2, 0.8});
  };
  const ChoiceFit fit = fit_choices({{"gain", 0, 1}, {"idle", 0, 1}}, gain, choices);
  CHECK((std::isinf(fit.errors[0]) && std::isinf(fit.errors[1])));
  CHECK_THROWS_WITH(fit_choices(
                        {{"gain", -1, -0.5, -1}}, [&](const auto&) { return gain({-1}); }, choices),
                    mentions("no difference"));
  CHECK_THROWS_WITH(fit_choices(size_and_growth, modelled, {}), mentions("number of choices"));
  CHECK_THROWS_WITH(fit_choices(size_and_growth, modelled, {{1, 2}}), mentions("effects"));
  CHECK_THROWS_WITH(fit_choices(size_and_growth, modelled, choices, {.folds = 1}),
                    mentions("folds"));
}
