// ODOG designs an illusion: two equal discs, on the ground that parts them most.
#include <iostream>
#include <percept/analysis/design.hpp>
#include <percept/io/image.hpp>
#include <percept/models/odog.hpp>

int main() {
  const percept::Mask discs = percept::Mask::NullaryExpr(128, 256, [](auto row, auto col) {
    const bool inside = std::hypot(double(row) - 63.5, double(col % 128) - 63.5) < 14;
    return inside ? 1 + int(col / 128) : 0;
  });
  const percept::Image<float> grey = percept::Image<float>::Constant(128, 256, 0.5);
  const auto made = percept::design_illusion(percept::odog(8), grey, discs, {.smoothness = 2});
  percept::io::write_image("illusion.png", made.image);
  std::cout << "effect: " << made.model.effect << "\nblack against white: " << made.model.plain
            << "\n";
  return 0;
}
