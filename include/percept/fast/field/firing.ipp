// The definitions of firing.hpp.
#pragma once

#include <numbers>
#include <optional>
#include <percept/fast/field/firing.hpp>

namespace percept::inline PERCEPT_ABI::detail {

template <Real T>
FiringRate<T> clamp_firing(double slope) {
  return [steep = T(slope)](const T* a, T* out, Index count) {
    using namespace simd;
    for_each<T>(count, [=]<class P>(Index i, P /*zero*/) {
      const P linear = pmadd(ploadu<P>(a + i), pset1<P>(-steep), pset1<P>(steep / 2));
      pstoreu(out + i, pmin(pmax(linear, pset1<P>(T(-1))), pset1<P>(T(1))));
    });
  };
}

/// -s(r) = even(y) + t odd(y), with t = r / sqrt(r^2 + width^2) and y = 2 t^2 - 1. That t runs from
/// -1 to 1, and a smooth sigmoid is nearly a polynomial in it.
template <Real T>
class SigmoidSeries {
 public:
  /// Chebyshev's coefficients of each part, as far as they pass `negligible`.
  SigmoidSeries(const Response& s, double width, double negligible) : width_(T(width)) {
    Coefficients even{};
    Coefficients odd{};
    for (std::size_t k = 0; k < nodes; ++k) {
      const double y = std::cos(std::numbers::pi * (double(k) + 0.5) / nodes);
      const double t = std::sqrt((1 + y) / 2);
      const double r = width * t / std::sqrt(1 - t * t);
      const double above = s.s(r);
      const double below = s.s(-r);
      double before = y;
      double basis = 1;
      for (std::size_t n = 0; n < nodes; ++n) {
        const double weight = (n == 0 ? -0.5 : -1) * basis / nodes;
        even[n] += weight * (above + below);
        odd[n] += weight * (above - below) / t;
        basis = 2 * y * basis - std::exchange(before, basis);
      }
    }
    even_ = in_powers(even, negligible);
    odd_ = in_powers(odd, negligible);
  }

  std::size_t length() const { return even_.size() + odd_.size(); }

  void operator()(const T* a, T* out, Index count) const {
    Index i = 0;
    for (; i + block <= count; i += block) evaluate(a + i, out + i);
    if (i == count) return;
    T rest[std::size_t(block)]{};
    std::copy(a + i, a + count, rest);
    evaluate(rest, rest);
    std::copy_n(rest, count - i, out + i);
  }

 private:
  static constexpr std::size_t nodes = 40;
  static constexpr int packets = 4;  // Side by side, since each step waits for the one before.
  static constexpr Index block = packets * Index{simd::lanes<T>};
  using Coefficients = std::array<double, nodes>;
  using P = simd::Packet<T>;

  /// From the highest power down.
  static std::vector<T> in_powers(const Coefficients& chebyshev, double negligible) {
    std::size_t count = nodes;
    while (count > 0 && std::abs(chebyshev[count - 1]) <= negligible) --count;
    Coefficients sum{};
    Coefficients basis{1};
    Coefficients before{0, 1};
    for (std::size_t n = 0; n < count; ++n) {
      for (std::size_t i = 0; i < nodes; ++i) {
        sum[i] += chebyshev[n] * basis[i];
        before[i] = (i > 0 ? 2 * basis[i - 1] : 0) - before[i];
      }
      std::swap(basis, before);
    }
    std::vector<T> powers;
    while (count > 0) powers.push_back(T(sum[--count]));
    return powers;
  }

  EIGEN_ALWAYS_INLINE void evaluate(const T* a, T* out) const {
    using namespace simd;
    P t[packets];
    P y[packets];
    P sums[packets];
    const auto each = [](const auto& body) {
#pragma GCC unroll 4
      for (int j = 0; j < packets; ++j) body(j);
    };
    const auto horner = [&](const std::vector<T>& powers) {
      each([&](int j) { sums[j] = pset1<P>(T(0)); });
      for (const T power : powers)
        each([&](int j) { sums[j] = pmadd(sums[j], y[j], pset1<P>(power)); });
    };
    each([&](int j) {
      const P shifted = psub(ploadu<P>(a + j * Index{lanes<T>}), pset1<P>(T(0.5)));
      const P r = pmin(pmax(shifted, pset1<P>(T(-1e15))), pset1<P>(T(1e15)));
      t[j] = pmul(r, prsqrt(pmadd(r, r, pset1<P>(width_ * width_))));
      y[j] = pmadd(padd(t[j], t[j]), t[j], pset1<P>(T(-1)));
    });
    horner(odd_);
    each([&](int j) { t[j] = pmul(t[j], sums[j]); });
    horner(even_);
    each([&](int j) { pstoreu(out + j * Index{lanes<T>}, padd(t[j], sums[j])); });
  }

  T width_;
  std::vector<T> even_, odd_;
};

template <Real T>
FiringRate<T> series_firing(const Response& s) {
  const double tolerance = (std::same_as<T, float> ? 1e-5 : 1e-11) * s.height;
  std::optional<SigmoidSeries<T>> best;
  for (const double width : {1, 2, 3, 4}) {
    const SigmoidSeries<T> series(s, width / s.slope, tolerance / 4);
    if (!best || series.length() < best->length()) best = series;
  }
  // It is tried on values that lie closely around 1/2, and reach 10,000 and beyond.
  constexpr Index half = 1000;
  Vector<T> a(2 * half + 1);
  Vector<T> fired(a.size());
  for (Index i = -half; i <= half; ++i) {
    const double x = double(i) / (half + 0.01);
    a[half + i] = T(0.5 + x / (1 - x * x));
  }
  (*best)(a.data(), fired.data(), a.size());
  for (Index i = 0; i < a.size(); ++i) {
    const double error = std::abs(fired[i] + s.s(double(a[i]) - 0.5));
    if (is_nan(error) || error > tolerance) return {};
  }
  return *best;
}

template <Real T>
FiringRate<T> clamp_firing_slope(double slope) {
  // Drawn figures have greys such as 0.7, which lie on a corner but for rounding.
  static constexpr T rounding = 16 * std::numeric_limits<T>::epsilon();
  return [steep = T(slope)](const T* a, T* out, Index count) {
    using namespace simd;
    for_each<T>(count, [=]<class P>(Index i, P /*zero*/) {
      const P linear = pabs(pmul(psub(ploadu<P>(a + i), pset1<P>(T(0.5))), pset1<P>(steep)));
      const P half = pset1<P>(-steep / 2);
      pstoreu(out + i, padd(where_under(linear, pset1<P>(1 - rounding), half),
                            where_under(linear, pset1<P>(1 + rounding), half)));
    });
  };
}

template <Real T>
FiringRate<T> firing_slope(FiringRate<T> fire, double slope) {
  // In double, the step is still long enough for an s that rounds to float. A power of two is
  // added without error.
  const T step = T(std::exp2((std::same_as<T, float> ? -6 : -13) - std::round(std::log2(slope))));
  return [fire = std::move(fire), step](const T* a, T* out, Index count) {
    constexpr Index piece = 256;
    T moved[piece];
    T below[piece];
    for (Index at = 0; at < count; at += piece) {
      const Index length = std::min(piece, count - at);
      affine(a + at, T(1), -step, moved, length);
      fire(moved, below, length);
      affine(a + at, T(1), step, moved, length);
      fire(moved, out + at, length);
      add_scaled(below, T(-1), out + at, length);
      affine(out + at, 1 / (2 * step), T(0), out + at, length);
    }
  };
}

template <Real T>
void multiply_by_rate(const FiringRate<T>& rate, const Volume<T>& field, Volume<T>& out) {
  constexpr Index piece = 2048;
  parallel_chunks(out.values().size(), 8 * piece, [&](Index first, Index count) {
    T rates[piece];
    for (Index at = first; at < first + count; at += piece) {
      const Index length = std::min(piece, first + count - at);
      rate(field.values().data() + at, rates, length);
      multiply_run(rates, out.values().data() + at, length);
    }
  });
}

}  // namespace percept::inline PERCEPT_ABI::detail
