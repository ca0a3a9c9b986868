// ODOG and FLODOG on the papers' display of 1024 x 1024.
#include <percept/models/odog.hpp>
#include <percept/transforms/fft.hpp>
#include <percept/transforms/resize.hpp>

#include "support.hpp"

int main(int argc, char** argv) {
  const auto image = percept::resize(bench::camera<float>(), 1024, 1024);
  bench::share("display", image);
  bench::add("odog", [&] { return percept::odog()(image).percept; });
  bench::add("flodog", [&] { return percept::flodog()(image).percept; });
  // The peak that ODOG is set against.
  const percept::Fft<float> fft(1536, 1536);
  percept::Spectrum<float> spectrum = percept::Spectrum<float>::Zero(1536, fft.spectrum_cols());
  percept::Image<float> canvas;
  bench::add("fftw", [&] {
    fft.inverse_unscaled(spectrum, canvas);
    return percept::Image<float>(canvas.topRows(1));
  });
  return bench::run(argc, argv);
}
