// The hottest kernels beside this machine's peaks. The rates count what the algorithm
// needs.
#include <percept/core/linear_operator.hpp>
#include <percept/fast/dense.hpp>
#include <percept/models/compressive/fields.hpp>
#include <percept/solvers/time_stepping.hpp>
#include <percept/transforms/dct.hpp>
#include <percept/transforms/gaussian.hpp>

#include "fftw_peak.hpp"
#include "support.hpp"

using namespace percept;

namespace {

void add(const char* name, const char* unit, double amount, const std::function<void()>& work) {
  benchmark::RegisterBenchmark(name, [=](benchmark::State& state) {
    while (state.KeepRunning()) {
      work();
      benchmark::ClobberMemory();
    }
    state.counters[unit] =
        benchmark::Counter(amount, benchmark::Counter::kIsIterationInvariantRate);
  })->Unit(benchmark::kMicrosecond);
}

}  // namespace

int main(int argc, char** argv) {
  set_threads(1);
  const Image<float> camera = bench::camera<float>();
  Image<float> out(512, 512);
  add("peak: Eigen GEMM, 512^3", "flops", 2 * std::pow(512, 3),
      [&] { out.matrix().noalias() = camera.matrix() * camera.matrix(); });
  bench::FftwPeak fftw;
  fftw();
  Image<float> canvas;
  const double fft_flops = bench::FftwPeak::flops();
  add("peak: FFTW, 1536^2", "flops", fft_flops, [&] { fftw(); });
  const detail::DctPlan<float> large(1536, 1536);
  const Image<float> display = Image<float>::Ones(1536, 1536);
  add("DCT, 1536^2", "flops", fft_flops, [&] { canvas = large.analyze(display); });
  Image<float> a = Image<float>::Ones(30, 40000);
  const Image<float> b = a;
  const Image<float> c = a;
  add("peak: triad on three volumes", "bytes", 16 * 1.2e6, [&] { a += b - c; });
  add("Euler step of a volume", "bytes", 16 * 1.2e6,
      [&] { integrate(a, [&] { return b - 2 * a + c; }, {.steps = 1}); });

  const Image<float> batch = camera.topLeftCorner(100, 64);
  const Image<float> hessian = camera.topLeftCorner(64, 64);
  Image<float> product;
  add("batch times Hessian, 100 x 64 x 64", "flops", 2 * 100 * 64 * 64,
      [&] { detail::multiply(detail::plain(batch), hessian, product); });
  const Image<float> patch = camera.topLeftCorner(100, 100);
  const auto dct = Dct().prepare<float>({1, 100, 100});
  add("DCT, 100 x 100", "flops", 2.5e4 * std::log2(1e4), [&] { product = dct.analyze(patch); });
  const Image<float> plane = camera.topLeftCorner(200, 200);
  auto blur = GaussianKernel({.sigma = 50, .radius = GaussianRadius::two_sigma})
                  .prepare<float>({1, 200, 200});
  add("sliding Gaussian, 200 x 200", "flops", 2 * (8 * 4 + 2 + 8) * 4e4,
      [&] { blur.smooth_plane(plane.data(), out.data()); });
  const SparseMatrix<float> fields = LocalFields().matrix<float>(1000, 1000);
  const SparseOperator<float> op(fields);
  Vector<float> x = Vector<float>::Ones(op.cols());
  add("sparse product, a million pixels", "entries", double(fields.nonZeros()),
      [&] { x[0] = op.apply(x)[0] * 0; });
  return bench::run(argc, argv);
}
