#include <percept/solvers/time_stepping.hpp>

#include "support/arrays.hpp"
#include "support/catch.hpp"

using namespace percept;
using namespace support;

TEST_CASE("Euler stepping converges at first order") {
  const auto error = [](Index steps) {
    Image<double> x = Image<double>::Ones(3, 2100);
    integrate(x, [&] { return -x; }, {.dt = 1.0 / double(steps), .steps = steps});
    return (x - std::exp(-1.0)).abs().maxCoeff();
  };
  CHECK(error(50) / error(100) == Approx(2).epsilon(0.01));
}

TEMPLATE_TEST_CASE("stepping keeps the step that meets the tolerance", "", float, double) {
  // x = 1 + 2^-n after n steps, so step n changes it by 2^-n / (1 + 2^(1-n)).
  Image<TestType> x = Image<TestType>::Constant(2, 5, 2);
  const auto result = integrate(x, [&] { return 1 - x; }, {.dt = 0.5, .tolerance = 0.01});
  CHECK(result.converged);
  CHECK(result.iterations == 7);
  CHECK(x(1, 4) == Approx(1 + 1.0 / 128));
  CHECK(integrate(x, [&] { return 1 - x; }, {.steps = 20}).iterations == 20);
  CHECK_FALSE(integrate(x, [&] { return x; }, {.max_steps = 3}).converged);
}

TEST_CASE("the rule on column sums ignores changes that cancel") {
  const auto swap = [] { return Image<double>(Eigen::Array2d(1, -1)); };
  Image<double> x = Image<double>::Ones(2, 1);
  CHECK(integrate(x, swap, {.stop_on = StopOn::column_sums}).iterations == 1);
  CHECK(integrate(x, swap).iterations == 50);
}

TEST_CASE("divergence, cancellation and bad options are errors") {
  Image<float> x = Image<float>::Ones(1, 1);
  const auto decay = [&] { return -x; };
  CHECK_THROWS_AS(integrate(x, decay, {}, [](const Status& s) { return s.done < 2; }), Cancelled);
  CHECK_THROWS_AS(integrate(x, decay, {.dt = 1e3}), NumericalError);
  CHECK_THROWS_WITH(integrate(x, decay, {.dt = 0}), mentions("dt is 0"));
  CHECK_THROWS_WITH(integrate(x, decay, {.steps = -1}), mentions("steps is -1"));
}
