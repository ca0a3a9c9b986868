// Structs that have gained members since a release still unpack as they did then.
#include <percept/analysis/fit.hpp>
#include <percept/analysis/sweep.hpp>
#include <percept/io/labels.hpp>
#include <percept/io/picture.hpp>
#include <percept/models/neural_field.hpp>
#include <percept/models/predictive/hierarchy.hpp>
#include <percept/solvers/l1.hpp>
#include <percept/solvers/solution.hpp>
#include <percept/solvers/sub_riemannian.hpp>

#include "support/catch.hpp"

TEST_CASE("released structured bindings take the released members") {
  percept::io::Labels read{percept::Mask::Ones(2, 3), {1}, {"a guess"}};
  auto& [mask, labels, warnings] = read;
  CHECK((&mask == &read.mask && &labels == &read.labels && &warnings == &read.warnings));

  const percept::io::Picture<float> picture{.grey = {}, .advice = "stretch it"};
  const auto& [grey, colour, range, stored, advice, guesses] = picture;
  CHECK(advice == "stretch it");

  const auto [name, values] = percept::SweepAxis::counting("seed", 3);
  CHECK((name == "seed" && values.size() == 3));

  const auto [rate, decay, goal, gamma, steps] = percept::LearningOptions{};
  const auto [patch, levels] = percept::thesis_architecture();
  CHECK((steps == 10 && levels.size() == 2));

  percept::FitResult fit;
  fit.runs = 7;
  auto [best, effects, held_out, fitted, cross_validated, runs, judgements, intervals] = fit;
  CHECK(runs == 7);

  const auto [x, stop, iterations, residual] = percept::Solution<double>{.x = {}, .residual = 0.5};
  CHECK(residual == 0.5);
  const auto [lambda, weights, bound, budget, tolerance, norm] = percept::L1Options{.norm = 2};
  CHECK(norm == 2);
}

TEST_CASE("so do those of the neural fields' options") {
  const auto [sigmoid] = percept::LheOptions{percept::Sigmoid::polynomial};
  const auto [mu, omega, lambda, m, channels, preset, dt, taken] =
      percept::FieldParameters{.steps = 2};
  const auto [ppd, mean, widths, weights, pull, gain, turns, step, count] =
      percept::GeneralParameters{};
  const auto [time, beta, stages] = percept::SubRiemannianOptions{};
  CHECK((sigmoid == percept::Sigmoid::polynomial && taken == 2 && count == 3 && stages == 8));
}
