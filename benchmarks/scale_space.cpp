// The 19 measurements of a 512 x 512 photograph, and the reconstruction from them: with every rung
// kept, and one at a time.
#include <percept/models/scale_space.hpp>

#include "support.hpp"

int main(int argc, char** argv) {
  const auto image = bench::camera<float>();
  bench::share("camera", image);
  const percept::ScaleSpace model;
  bench::add("scale-space", [&] { return model.decode(model.encode(image)); });
  bench::add("streamed", [&] { return model(image).percept; });
  return bench::run(argc, argv);
}
