// The geometry model at 800 x 800; the paper's pipelines at 512 x 512, from pixels to the warped
// image; and Eq. 5 between walls.
#include <percept/models/geometry.hpp>
#include <percept/stimuli/geometric.hpp>
#include <percept/stimuli/illusion_game.hpp>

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
  const Image<float> zollner =
      stimuli::geometric_trial<float>({GeometricIllusion::zollner, 66}).colour.plane(1);
  bench::share("zollner", zollner);
  bench::add("geometry", [&] { return GeometryModel()(zollner).percept; });
  bench::add("size", [&] { return SizeIllusion()(ebbinghaus).percept; });
  bench::add("orientation", [&] { return OrientationIllusion()(hering).percept; });
  bench::add("walls", [&] { return walled_displacement(strain).y; });
  return bench::run(argc, argv);
}
