// The appearance model beside FLODOG, on ODOG's display of 1024 x 1024.
#include <percept/models/appearance.hpp>
#include <percept/models/odog.hpp>
#include <percept/transforms/resize.hpp>

#include "support.hpp"

int main(int argc, char** argv) {
  const auto image = percept::resize(bench::camera<float>(), 1024, 1024);
  const percept::ColourImage<float> colour(image, image.reverse(), image.transpose());
  bench::add("grey/flodog", [&] { return percept::flodog()(image).percept; });
  bench::add("grey/appearance", [&] { return percept::appearance()(image).percept; });
  bench::add("gradient", [&] { return percept::appearance().gradient(image, image); });
  bench::add("colour", [&] { return percept::appearance()(colour).percept.planes()[0]; });
  return bench::run(argc, argv);
}
