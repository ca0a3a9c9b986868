// ODOG and FLODOG on the papers' display of 1024 x 1024.
#include <percept/models/odog.hpp>
#include <percept/transforms/resize.hpp>

#include "fftw_peak.hpp"
#include "support.hpp"

int main(int argc, char** argv) {
  const auto image = percept::resize(bench::camera<float>(), 1024, 1024);
  bench::share("display", image);
  bench::add("odog", [&] { return percept::odog()(image).percept; });
  bench::add("flodog", [&] { return percept::flodog()(image).percept; });
  // The peak that ODOG is set against.
  bench::FftwPeak fftw;
  bench::add("fftw", [&] { return percept::Image<float>(fftw().topRows(1)); });
  return bench::run(argc, argv);
}
