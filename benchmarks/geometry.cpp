// Both pipelines at 512 x 512, from pixels to the warped image, and Eq. 5 between walls.
#include <percept/models/geometry.hpp>
#include <percept/stimuli/geometric.hpp>

#include "support.hpp"

using namespace percept;

int main(int argc, char** argv) {
  const Image<float> ebbinghaus = stimuli::ebbinghaus<float>().image;
  const Image<float> hering = stimuli::hering<float>().image;
  const Strain<double> strain = orientation_strain(GaborLift().energy(hering.cast<double>()), 0.2);
  bench::share("ebbinghaus", ebbinghaus);
  bench::share("hering", hering);
  bench::share("xx", strain.xx);
  bench::share("xy", strain.xy);
  bench::add("size", [&] { return SizeIllusion()(ebbinghaus).percept; });
  bench::add("orientation", [&] { return OrientationIllusion()(hering).percept; });
  bench::add("walls", [&] { return walled_displacement(strain).y; });
  return bench::run(argc, argv);
}
