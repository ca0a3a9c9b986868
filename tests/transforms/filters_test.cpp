#include <percept/transforms/exponential.hpp>
#include <percept/transforms/gabor_lift.hpp>

#include "support/arrays.hpp"
#include "support/catch.hpp"

using namespace percept;
using namespace support;

TEMPLATE_TEST_CASE("the exponential kernel matches its defining sum", "", float, double) {
  const double length = GENERATE(0.3, 3.0, 40.0);
  const ExponentialKernel kernel({length});
  const auto before = random_volume<TestType>({2, GENERATE(1, 9), 28});
  auto after = before;
  kernel.smooth(after);
  const Image<double> plain = Image<double>::NullaryExpr(before.rows(), 28, [&](Index y, Index x) {
    double sum = 0;
    for (Index i = 0; i < before.shape().pixels(); ++i)
      sum += before.values()(1, i) * std::exp(-std::hypot(i / 28 - y, i % 28 - x) / length);
    return sum;
  });
  CHECK(max_error(after.plane(1).template cast<double>() * kernel.mass(), plain) <
        tolerance<TestType>(1e-4, 1e-11));
  CHECK(ExponentialKernel({8}).mass() ==
        Approx(ExponentialKernel({8 + 1e-12}).mass()).epsilon(1e-7));
}

TEMPLATE_TEST_CASE("the Gabor lift matches its defining sum, and inverts", "", float, double) {
  const Index count = GENERATE(1, 5, 8);
  const GaborLift lift({count, 5, 1.5});
  const auto image = random_image<TestType>(GENERATE(1, 19), 22);
  const auto energy = lift.energy(image);
  for (Index p = 0; p < energy.values().size(); p += 7) {
    const Index k = p / image.size();
    const double t = std::numbers::pi * double(k) / double(count);
    std::complex<double> response, offset;
    double mean = 0;
    double total = 0;
    for (Index dy = -6; dy <= 6; ++dy) {
      for (Index dx = -6; dx <= 6; ++dx) {
        const double g = std::exp(-double(dx * dx + dy * dy) / 4.5);
        const double f =
            image(border_index(p % image.size() / 22 + dy, image.rows(), Border::mirror),
                  border_index(p % 22 + dx, 22, Border::mirror));
        const auto wave = std::polar(
            g, 2 * std::numbers::pi / 5 * (double(dx) * std::sin(t) + double(dy) * std::cos(t)));
        response += wave * f;
        offset += wave;
        mean += g * f;
        total += g;
      }
    }
    CHECK(energy.values()(p) == Approx(std::abs(response - offset * mean / total) / total)
                                    .margin(tolerance<TestType>(1e-6, 1e-12)));
  }
  CHECK(max_error(lift.project(lift.lift(image)), image) < tolerance<TestType>(1e-5, 1e-13));
}
