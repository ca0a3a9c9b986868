// For -ffast-math, and for an Eigen that is row-major by default.
#include <algorithm>
#include <bit>
#include <iostream>
#include <percept/models/compressive/network.hpp>
#include <percept/models/neural_field.hpp>
#include <percept/solvers/omp.hpp>

namespace {

using namespace percept;

bool recovers() {
  const Eigen::MatrixXf a = Eigen::MatrixXf::Random(60, 90);
  Vector<float> x = Vector<float>::Zero(90);
  for (Index i = 0; i < 9; ++i) x[10 * i] = float(1 + i);
  return (Omp().solve(a, Vector<float>(a * x)).x - x).norm() < 1e-3F;
}

bool refuses(const std::invocable auto& work) {
  try {
    work();
  } catch (const InvalidArgument&) {
    return true;
  }
  return false;
}

bool refuses_bits(std::uint32_t pattern) {
  const volatile std::uint32_t stored = pattern;
  const auto bad = std::bit_cast<float>(std::uint32_t{stored});
  Image<float> image = Image<float>::Constant(40, 50, 0.5F);
  const bool runs = lhe2d()(image).converged;
  image(7, 9) = bad;
  return runs && refuses([&] { lhe2d()(image); }) &&
         refuses([&] { lhe2d({.sigma_omega = bad}); }) &&
         refuses([&] { lhe2d({.lambda = bad}); }) && refuses([&] { lhe2d({.m = bad}); });
}

// The event loop takes infinity for "never". Each period is 5 + 20 ln 2 ms, and the last is cut
// short.
bool rests() {
  const LifNetwork neuron(SparseMatrix<double>(1, 1), {.tau = 20, .duration = 92, .refractory = 5});
  const Activity activity = neuron.run(Vector<double>::Constant(1, 2), Vector<double>::Zero(1));
  return activity.counts[0] == 5 && activity.voltages[0] == 0;
}

}  // namespace

int main() {
  const bool results[]{recovers(), refuses_bits(0x7FC00000), refuses_bits(0x7F800000), rests()};
  for (const bool& good : results) {
    if (!good) std::cerr << "flags: check " << &good - results << " failed\n";
  }
  return std::ranges::all_of(results, std::identity()) ? 0 : 1;
}
