// One reconstruction with the settings of Barranca & Zhu (2018), for the paper program and the
// tests.
#pragma once

#include <percept/models/compressive.hpp>
#include <percept/stimuli/hermann.hpp>
#include <percept/transforms/fourier.hpp>
#include <percept/transforms/haar.hpp>
#include <percept/transforms/resize.hpp>

namespace barranca {

using namespace percept;

enum class Method { omp, l1, weighted_l1, tv, haar, fourier };

struct Setup {
  double sigma = 2.3;
  double rho = 0.9;
  std::optional<double> radius{};
  bool uniform = false;
  double drive = 5;  // 0 for static sampling.
  Method method = Method::omp;
  Index neurons = 1000;
  double strength = 1;
  Readout readout = Readout::rates;
};

struct Reconstruction {
  Image<float> image;
  double error = 0;
  double silent = 0;
  double inhibitory_ratio = 0;
};

/// The central square of a photograph, at the paper's 100 x 100.
inline Image<float> thumbnail(const Image<double>& photograph) {
  const Index side = std::min(photograph.rows(), photograph.cols());
  const Image<float> square =
      photograph.block((photograph.rows() - side) / 2, (photograph.cols() - side) / 2, side, side)
          .cast<float>();
  return resize(square, 100, 100);
}

/// OMP takes `atoms`, or else the model's default.
inline Vector<float> decode(const Encoding<float>& code, Method method,
                            std::optional<Index> atoms = {}) {
  const SparseOperator<float> fields(code.fields);
  const auto with = [&](const auto& decoder) {
    return decoder.decode(fields, code.measurements, 100, 100).x;
  };
  const Omp omp({.atoms = atoms});
  if (method == Method::omp) return with(SparseDecoder{Dct(), omp});
  if (method == Method::haar) return with(SparseDecoder{Haar(), omp});
  if (method == Method::fourier) return with(SparseDecoder{Fourier(), omp});
  return with(ImageDecoder{Dct(),
                           {.solver = method == Method::tv ? Recovery::tv : Recovery::l1,
                            .weighted = method == Method::weighted_l1}});
}

/// The paper gives no number of atoms. Its first author takes a quarter of the measurements
/// elsewhere.
inline Reconstruction reconstruct(const Image<float>& image, const Setup& setup,
                                  std::uint64_t seed) {
  Reconstruction result;
  const auto encode = [&](const auto& sampler) -> Encoding<float> {
    if (setup.drive == 0) return LinearEncoder{sampler}.encode(image);
    const auto code = SpikingEncoder(sampler, {.drive = setup.drive,
                                               .strength = setup.strength,
                                               .readout = setup.readout,
                                               .seed = seed})
                          .encode(image);
    result.silent = (code.activity.counts.array() == 0).template cast<double>().mean();
    return {code.fields, code.measurements};
  };
  const Encoding<float> code = setup.uniform
                                   ? encode(UniformFields({.neurons = setup.neurons, .seed = seed}))
                                   : encode(LocalFields({.neurons = setup.neurons,
                                                         .rho = setup.rho,
                                                         .sigma = setup.sigma,
                                                         .radius = setup.radius,
                                                         .seed = seed}));
  const Vector<float> x = decode(code, setup.method, setup.neurons / 4);
  result.image = Image<float>::Map(x.data(), 100, 100);
  result.error = relative_error(result.image, image);
  result.inhibitory_ratio =
      double((code.fields.coeffs() < 0).count()) / double((code.fields.coeffs() > 0).count());
  return result;
}

/// The relative error on the crossings alone.
inline double crossing_error(const Image<float>& seen, const Stimulus<float>& stimulus) {
  return std::sqrt(target_mean((seen - stimulus.image).square(), stimulus.mask, 2));
}

}  // namespace barranca
