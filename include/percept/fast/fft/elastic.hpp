// The displacement that best fits a periodic strain e. At the frequency k, with b = e k,
//
//     u = -2 i (b - k (k . b) / (2 |k|^2)) / |k|^2.
#pragma once

#include <numbers>
#include <optional>
#include <percept/fast/fft/padded_fft.hpp>
#include <percept/transforms/frequencies.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// A strip of the spectrum of a component of the strain, as `sign` times `line`.
template <Real T>
struct StrainBins {
  const T* line;
  T sign;
};

/// From the bins of e_xx, e_yy and e_xy, those of u_x and u_y, ready for PaddedFft::back().
template <Real T>
void fit_strip(const PaddedFft<T>& fft, Index strip, std::array<StrainBins<T>, 3> e, T* ux, T* uy) {
  using namespace simd;
  using B = Bundle<T>;
  using P = Packet<T>;
  std::array<T, B::lanes> frequencies;
  std::array<T, B::lanes> scales;
  for (std::size_t i = 0; i < scales.size(); ++i) {
    const Index v = strip * B::lanes + Index(i);
    frequencies[i] = T(2 * std::numbers::pi * double(v) / double(fft.rows()));
    scales[i] = 2 * v < fft.rows() ? 2 * fft.scale() : 0;
  }
  const P ky = ploadu<P>(frequencies.data());
  const Index cols = fft.cols();
  const Index* const places = fft.axis().places();
  const T step = T(2 * std::numbers::pi / double(cols));
  for (Index u = 0; u < cols; ++u) {
    const auto bin = [&](std::size_t i) {
      return B::load(e[i].line + places[u]).scaled(pset1<P>(e[i].sign));
    };
    const P kx = pset1<P>(step * T(signed_frequency(u, cols)));
    const B bx = bin(0).scaled(kx).plus_scaled(bin(2), ky);
    const B by = bin(1).scaled(ky).plus_scaled(bin(2), kx);
    const P inverse = pdiv(pset1<P>(T(1)), pmax(pmadd(kx, kx, pmul(ky, ky)), pset1<P>(T(1e-30))));
    const B along = bx.scaled(kx).plus_scaled(by, ky).scaled(pmul(inverse, pset1<P>(T(-0.5))));
    const P gain = 2 * u == cols ? P{} : pmul(inverse, ploadu<P>(scales.data()));
    const Index at = fft.axis().mirror(u) * B::width;
    B{}.minus_i(bx.plus_scaled(along, kx).scaled(gain)).store(ux + at);
    B{}.minus_i(by.plus_scaled(along, ky).scaled(gain)).store(uy + at);
  }
}

/// From the `parts` e_xx, e_yy and e_xy, writes the periodic solution on a canvas twice the size,
/// and returns their means there.
template <Real T>
std::array<T, 3> periodic_displacement(const std::array<const Image<T>*, 3>& parts, Image<T>& ux,
                                       Image<T>& uy) {
  const Image<T>& xx = *parts[0];
  const Pixel size{xx.rows(), xx.cols()};
  const PaddedFft<T> fft(size, {2 * fast_fft_size(size.row), 2 * fast_fft_size(size.col)});
  // Our own strains are isotropic, or free of trace, and then fewer transforms are needed.
  const auto multiple = [&](const Image<T>& part) -> std::optional<T> {
    for (const T sign : {T(0), T(1), T(-1)}) {
      const auto same = [&](Index y) { return (part.row(y) - sign * xx.row(y)).abs().sum() == 0; };
      Index y = 0;
      while (y < size.row && same(y)) ++y;
      if (y == size.row) return sign;
    }
    return {};
  };
  const std::array<std::optional<T>, 3> signs{std::nullopt, multiple(*parts[1]),
                                              multiple(*parts[2])};
  std::array<Buffer<T>, 3> memory;
  std::array<T*, 3> halves{};
  for (std::size_t i = 0; i < 3; ++i) {
    if (!signs[i]) halves[i] = fft.down(parts[i]->data(), memory[i]);
  }
  const std::array<T*, 2> answers{halves[0], signs[2] ? fft.reserve(memory[1]) : halves[2]};

  std::array<T, 3> means{};
  const Index room = fft.axis().room();
  for_strips<T>(fft.strips(), 5 * room, [&](Index strip, T* lines) {
    std::array<StrainBins<T>, 3> bins;
    for (std::size_t i = 0; i < 3; ++i) {
      T* const line = signs[i] ? lines : lines + Index(i) * room;
      if (!signs[i]) fft.across(halves[i], strip, line);
      bins[i] = {line, signs[i].value_or(1)};
      if (strip == 0) means[i] = bins[i].sign * line[0] * fft.scale();
    }
    fit_strip(fft, strip, bins, lines + 3 * room, lines + 4 * room);
    fft.back(lines + 3 * room, strip, answers[0]);
    fft.back(lines + 4 * room, strip, answers[1]);
  });
  fft.up(answers[0], fft.strips(), ux.data());
  fft.up(answers[1], fft.strips(), uy.data());
  return means;
}

}  // namespace percept::inline PERCEPT_ABI::detail
