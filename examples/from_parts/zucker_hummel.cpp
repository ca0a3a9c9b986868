// Zucker and Hummel's reconstruction, as a weighted sum of centre-surround measurements. The scales
// under tau come from solving the heat equation backwards; the follow-up does that by a Wiener
// filter.
#include <iostream>
#include <percept/core/measures.hpp>
#include <percept/io/image.hpp>
#include <percept/models/scale_space.hpp>
#include <percept/transforms/resize.hpp>

using namespace percept;

namespace {

/// `sharpen` takes the finest measurement back to a time under tau.
Image<double> rebuild(
    const Image<double>& image, const ScaleSpaceOptions& options,
    const std::function<Image<double>(const Image<double>&, DeblurOptions)>& sharpen) {
  const auto measure = [&](double time) { return laplacian(heat(image, time)); };
  Image<double> sum = Image<double>::Constant(image.rows(), image.cols(), image.mean());
  for (const double time : scale_ladder(image.rows(), image.cols(), options))
    sum -= ladder_weight(time, options) * measure(time);
  const Image<double> finest = measure(options.tau);
  for (const FineRung& rung : fine_ladder(options)) sum -= rung.weight * sharpen(finest, rung.back);
  return sum;
}

}  // namespace

int main() {
  const Image<double> image =
      resize(io::read_image<double>(PERCEPT_DATA_DIR "/camera.png"), 128, 128);
  const ScaleSpaceOptions options{.tau = 1, .order = 9};
  const Image<double> paper = rebuild(
      image, options, [](const Image<double>& v, DeblurOptions back) { return deblur(v, back); });
  const Image<double> filtered =
      rebuild(image, options, [](const Image<double>& v, DeblurOptions back) {
        return wiener(v, {.time = back.time, .balance = 1e-6});
      });
  std::cout << "dB with the paper's kernel: " << psnr(paper, image) << '\n'
            << "dB with a Wiener filter: " << psnr(filtered, image) << '\n';

  const auto ready = ScaleSpace(options)(image);
  std::cout << "difference from the ready-made model: " << (paper - ready.percept).abs().maxCoeff()
            << '\n';
  return 0;
}
