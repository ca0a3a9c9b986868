// Your own Kernel is one method. This one connects each pixel to the whole of its row, so the field
// sees contrast only along rows.
#include <iostream>
#include <percept/models/neural_field.hpp>
#include <percept/stimuli/bertalmio2020.hpp>

struct RowKernel {
  static void smooth(percept::Volume<float>& field) {
    for (percept::Index k = 0; k < field.channels(); ++k) {
      auto plane = field.plane(k);
      for (auto row : plane.rowwise()) row.setConstant(row.mean());
    }
  }
};
static_assert(percept::Kernel<RowKernel>);

int main() {
  const percept::NeuralField model{percept::IdentityLift(), RowKernel(), percept::Lhe()};
  const auto contrast = percept::stimuli::brightness<float>();
  const auto effect = [&](const auto& image, const percept::Mask& mask) {
    return percept::target_difference(model(image).percept, mask);
  };
  std::cout << "targets in the same rows: " << effect(contrast.image(), contrast.mask()) << '\n'
            << "targets in different rows: "
            << effect(contrast.image().transpose(), contrast.mask().transpose()) << '\n';
  return 0;
}
