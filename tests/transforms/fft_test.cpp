#include <numbers>
#include <percept/fast/fft/padded_fft.hpp>
#include <percept/transforms/fft.hpp>

#include "support/arrays.hpp"
#include "support/catch.hpp"

using namespace percept;
using namespace support;

TEMPLATE_TEST_CASE("the FFT matches the defining sum and inverts", "", float, double) {
  const Index rows = GENERATE(1, 6, 13);
  const Index cols = GENERATE(1, 8, 11);
  const auto image = random_image<TestType>(rows, cols);
  const Fft<TestType> fft(rows, cols);
  const auto spectrum = fft.forward(image);
  double worst = 0;
  for (Index bin = 0; bin < spectrum.size(); ++bin) {
    const Index v = bin / spectrum.cols();
    const Index u = bin % spectrum.cols();
    std::complex<double> sum;
    for (Index y = 0; y < rows; ++y) {
      for (Index x = 0; x < cols; ++x) {
        const double turns = double(v * y) / double(rows) + double(u * x) / double(cols);
        sum += double(image(y, x)) * std::polar(1.0, -2 * std::numbers::pi * turns);
      }
    }
    worst = std::max(worst, std::abs(sum - std::complex<double>(spectrum(v, u))));
  }
  CHECK(worst < tolerance<TestType>(1e-4, 1e-11));
  CHECK(max_error(fft.inverse(spectrum), image) < tolerance<TestType>(1e-6, 1e-14));
}

TEMPLATE_TEST_CASE("a large FFT shifts a point and inverts", "", float, double) {
  const Index rows = 675;
  const Index cols = GENERATE(784, 875);
  const Fft<TestType> fft(rows, cols);
  Image<TestType> point = Image<TestType>::Zero(rows, cols);
  point(5, 11) = 1;
  const auto spectrum = fft.forward(point);
  double worst = 0;
  for (Index v = 0; v < rows; ++v) {
    for (Index u = 0; u < spectrum.cols(); ++u) {
      const double turns = double(5 * v) / double(rows) + double(11 * u) / double(cols);
      worst = std::max(worst, std::abs(std::polar(1.0, -2 * std::numbers::pi * turns) -
                                       std::complex<double>(spectrum(v, u))));
    }
  }
  CHECK(worst < tolerance<TestType>(1e-5, 1e-13));
  const auto image = random_image<TestType>(rows, cols);
  CHECK(max_error(fft.inverse(fft.forward(image)), image) < tolerance<TestType>(1e-5, 1e-13));
}

TEMPLATE_TEST_CASE("a padded convolution agrees with FFTW", "", float, double) {
  using T = TestType;
  const auto [rows, height] =
      GENERATE(table<Index, Index>({{1, 1}, {5, 9}, {20, 32}, {50, 101}, {700, 1536}}));
  const auto [cols, width] = GENERATE(table<Index, Index>({{1, 2}, {3, 7}, {37, 66}, {64, 128}}));
  CAPTURE(rows, cols);
  Image<T> kernel = random_image<T>(height, width) / T(height * width);
  for (Index i = 0; i < kernel.size(); ++i) {
    kernel((height - i / width) % height, (width - i % width) % width) = kernel(i);
  }
  const auto plane = random_image<T>(rows, cols);
  Image<T> canvas = Image<T>::Zero(height, width);
  canvas.topLeftCorner(rows, cols) = plane;
  const Fft<T> plain(height, width);
  const Image<T> wanted =
      plain.inverse(plain.forward(canvas) * plain.forward(kernel)).topLeftCorner(rows, cols);

  const detail::PaddedFft<T> fft({rows, cols}, {height, width});
  const Image<T> gains = fft.even_gains(kernel.leftCols(std::min(cols, width / 2 + 1)));
  detail::Buffer<T> half;
  detail::Buffer<T> spectrum;
  Image<T> found = plane;
  fft.convolve(found.data(), gains, half);
  CHECK(max_error(found, wanted) < tolerance<T>(1e-6, 1e-14));
  fft.analyze(plane.data(), half, spectrum);
  fft.synthesize(spectrum.data(), gains, half, found.setZero().data());
  CHECK(max_error(found, wanted) < tolerance<T>(1e-6, 1e-14));
}

TEST_CASE("frequencies and fast sizes") {
  CHECK(signed_frequency(2, 5) == 2);
  CHECK(signed_frequency(3, 5) == -2);
  CHECK(signed_frequency(2, 4) == -2);
  CHECK(fast_fft_size(1) == 1);
  CHECK(fast_fft_size(211) == 216);
}

TEST_CASE("the FFT refuses an image of another size") {
  CHECK_THROWS_WITH(Fft<float>(4, 5).forward(Image<float>::Zero(5, 4)), mentions("must be 4 x 5"));
  CHECK_THROWS_WITH(Fft<float>(0, 5), mentions("rows is 0"));
}
