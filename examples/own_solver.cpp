// Your own SparseSolver is one method. This is iterative hard thresholding, put in OMP's place.
#include <iostream>
#include <percept/core/measures.hpp>
#include <percept/io/image.hpp>
#include <percept/models/compressive.hpp>
#include <percept/transforms/resize.hpp>

using namespace percept;

struct HardThresholding {
  Index atoms = 300;
  Index steps = 300;

  template <LinearOperatorOf<float> A>
  Solution<float> solve(const A& op, const Vector<float>& b) const {
    Vector<float> x = Vector<float>::Zero(op.cols());
    for (Index step = 0; step < steps; ++step) {
      const Vector<float> descent = op.adjoint(b - op.apply(x));
      x += descent.squaredNorm() / op.apply(descent).squaredNorm() * descent;
      Vector<float> sizes = x.cwiseAbs();
      std::nth_element(sizes.begin(), sizes.end() - atoms, sizes.end());
      x = (x.array().abs() < *(sizes.end() - atoms)).select(0, x);
    }
    return {x, StopReason::max_iterations, steps, (op.apply(x) - b).norm() / b.norm()};
  }
};
static_assert(SparseSolver<HardThresholding>);

int main() {
  const Image<float> image = resize(io::read_image(PERCEPT_DATA_DIR "/camera.png"), 100, 100);
  const CompressiveSensing own{SpikingEncoder(LocalFields()),
                               SparseDecoder{Dct(), HardThresholding()}};
  std::cout << "hard thresholding: " << relative_error(own(image).percept, image) << '\n'
            << "OMP: " << relative_error(compressive()(image).percept, image) << '\n';
  // The program's decoder, which sets lambda and a budget by the size of the image.
  const CompressiveSensing convex{SpikingEncoder(LocalFields()),
                                  ImageDecoder{Dct(), {.solver = Recovery::l1, .weighted = true}}};
  std::cout << "weighted L1: " << relative_error(convex(image).percept, image) << '\n';
  return 0;
}
