// The definitions of displacement.hpp.
#pragma once

#include <optional>
#include <percept/solvers/displacement.hpp>
#include <percept/transforms/detail/padded_fft.hpp>
#include <percept/transforms/fft.hpp>

namespace percept::detail {

template <Real T>
void pin_centre(Image<T>& u) {
  u -= T(interpolate(u, double(u.rows() - 1) / 2, double(u.cols() - 1) / 2));
}

template <bool Down, Real T>
Image<T> central_difference(const Image<T>& f, T edge) {
  Image<T> d = Image<T>::Zero(f.rows(), f.cols());
  const auto lines = [](auto& image, Index first, Index count) {
    if constexpr (Down) {
      return image.middleRows(first, count);
    } else {
      return image.middleCols(first, count);
    }
  };
  const Index n = Down ? f.rows() : f.cols();
  if (n == 1) return d;
  lines(d, 1, n - 2) = (lines(f, 2, n - 2) - lines(f, 0, n - 2)) / 2;
  lines(d, 0, 1) = edge * (lines(f, 1, 1) - lines(f, 0, 1));
  lines(d, n - 1, 1) = edge * (lines(f, n - 1, 1) - lines(f, n - 2, 1));
  return d;
}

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

/// Writes the periodic solution on a canvas twice the size, and returns the means there of e_xx,
/// e_yy and e_xy.
template <Real T>
std::array<T, 3> periodic_displacement(const Strain<T>& e, Displacement<T>& u) {
  const Pixel size{e.xx.rows(), e.xx.cols()};
  const PaddedFft<T> fft(size, {2 * fast_fft_size(size.row), 2 * fast_fft_size(size.col)});
  // Our own strains are isotropic, or free of trace, and then fewer transforms are needed.
  const auto multiple = [&](const Image<T>& part) -> std::optional<T> {
    for (const T sign : {T(0), T(1), T(-1)}) {
      const auto same = [&](Index y) {
        return (part.row(y) - sign * e.xx.row(y)).abs().sum() == 0;
      };
      Index y = 0;
      while (y < size.row && same(y)) ++y;
      if (y == size.row) return sign;
    }
    return {};
  };
  const std::array<const Image<T>*, 3> parts{&e.xx, &e.yy, &e.xy};
  const std::array<std::optional<T>, 3> signs{std::nullopt, multiple(e.yy), multiple(e.xy)};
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
  fft.up(answers[0], fft.strips(), u.x.data());
  fft.up(answers[1], fft.strips(), u.y.data());
  return means;
}

/// Warps a packet of pixels, if they all move by the same whole number of them and stay inside.
template <Real T>
bool warp_packet(const Image<T>& source, const Displacement<T>& u, Pixel at, T* out) {
  using namespace simd;
  using P = Packet<T>;
  const T up = std::ceil(u.y(at.row, at.col));
  const T back = std::ceil(u.x(at.row, at.col));
  const double top = double(at.row) - up;
  const double left = double(at.col) - back;
  if (top < 0 || left < 0 || top + 1 >= double(source.rows()) ||
      left + lanes<T> >= double(source.cols())) {
    return false;
  }
  const P y = psub(pset1<P>(up), ploadu<P>(&u.y(at.row, at.col)));
  const P x = psub(pset1<P>(back), ploadu<P>(&u.x(at.row, at.col)));
  if (predux_min(pmin(x, y)) < 0 || predux_max(pmax(x, y)) > 1) return false;
  const auto mix = [](const P& a, const P& b, const P& share) {
    return pmadd(share, psub(b, a), a);
  };
  const auto along = [&](const T* row) { return mix(ploadu<P>(row), ploadu<P>(row + 1), x); };
  const T* const corner = &source(Index(top), Index(left));
  pstoreu(out, mix(along(corner), along(corner + source.cols()), y));
  return true;
}

template <Real T>
Image<T> warped(const Image<T>& source, const Displacement<T>& u) {
  for (const Image<T>* part : {&u.x, &u.y}) {
    require_same_size("the displacement", *part, source);
    require_finite("the displacement", *part);
  }
  Image<T> result(source.rows(), source.cols());
  parallel_chunks(source.rows(), 64, [&](Index first, Index count) {
    for (Index y = first; y < first + count; ++y) {
      for (Index left = 0; left < source.cols(); left += simd::lanes<T>) {
        const Index end = std::min(left + simd::lanes<T>, source.cols());
        if (end < source.cols() && warp_packet(source, u, {y, left}, &result(y, left))) continue;
        for (Index x = left; x < end; ++x)
          result(y, x) = T(interpolate(source, double(y) - u.y(y, x), double(x) - u.x(y, x)));
      }
    }
  });
  return result;
}

}  // namespace percept::detail

namespace percept {

template <Real T>
Displacement<T> open_displacement(const Strain<T>& e) {
  detail::validate(e);
  const Index rows = e.xx.rows();
  const Index cols = e.xx.cols();
  Displacement<T> u{Image<T>(rows, cols), Image<T>(rows, cols)};
  const std::array<T, 3> means = detail::periodic_displacement(e, u);

  // The periodic solution lacks the response to the mean strain, which is affine.
  const T trace = means[0] + means[1];
  const T shear = T(0.75) * means[2];
  const T stretch = T(0.375) * (means[0] - means[1]);
  const std::array<std::array<T, 2>, 2> affine{
      {{trace / 4 + stretch, shear}, {shear, trace / 4 - stretch}}};

  parallel_for(2, [&](Index i) {
    const auto [per_x, per_y] = affine[std::size_t(i)];
    const Image<T> ramp = Vector<T>::LinSpaced(cols, 0, T(cols - 1)).transpose() * per_x;
    Image<T>& part = i == 0 ? u.x : u.y;
    for (Index y = 0; y < rows; ++y) part.row(y) += ramp + per_y * T(y);
    detail::pin_centre(part);
  });
  return u;
}

template <Real T>
WalledDisplacement<T> walled_displacement(const Strain<T>& e, const WallOptions& options,
                                          const Progress& progress) {
  using detail::central_difference;
  detail::validate(e);
  detail::require_at_least("tolerance", options.tolerance, 0);
  detail::require_at_least("max_iterations", options.max_iterations, 1);
  const detail::LaplaceSpectrum<T> spectrum(e.xx.rows(), e.xx.cols());
  Image<T> gains = Image<T>::Ones(e.xx.rows(), e.xx.cols());
  spectrum.scale(gains, [&](Index v) -> Eigen::ArrayXd { return -1 / spectrum.lam(v).max(1e-30); });
  gains(0, 0) = 0;

  std::array<Image<T>, 2> residual{
      central_difference<false>(e.xx, T(1)) + 2 * central_difference<true>(e.xy, T(1)),
      central_difference<true>(e.yy, T(1)) + 2 * central_difference<false>(e.xy, T(1))};
  const auto size = [&] {
    const auto squares = [](const Image<T>& r) {
      return (r - r.mean()).template cast<double>().square().sum();
    };
    return std::sqrt(squares(residual[0]) + squares(residual[1]));
  };
  const double goal = std::max(options.tolerance, std::same_as<T, float> ? 1e-6 : 1e-15) * size();
  WalledDisplacement<T> u{{0 * e.xx, 0 * e.xx}};
  for (u.converged = goal == 0; !u.converged && u.iterations < options.max_iterations;
       ++u.iterations) {
    report(progress, {"displacement", u.iterations, options.max_iterations});
    for (const std::size_t i : {0U, 1U}) {
      const Image<T> correction =
          spectrum.dct.synthesize(gains * spectrum.dct.analyze(residual[i]));
      (i == 0 ? u.x : u.y) += correction;
      residual[i].setZero();
      residual[1 - i] -=
          central_difference<true>(central_difference<false>(correction, T(0.5)), T(0.5));
    }
    u.converged = size() <= goal;
  }
  detail::pin_centre(u.x);
  detail::pin_centre(u.y);
  return u;
}

}  // namespace percept
