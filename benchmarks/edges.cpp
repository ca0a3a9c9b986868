// The edges model on ODOG's display of 1024 x 1024.
#include <percept/models/edges.hpp>
#include <percept/transforms/resize.hpp>

#include "support.hpp"

int main(int argc, char** argv) {
  const auto image = percept::resize(bench::camera<float>(), 1024, 1024);
  bench::share("display", image);
  bench::add("edges", [&] { return percept::edges()(image).percept; });
  return bench::run(argc, argv);
}
