// The sum over q of w(p, q) f(a(p) - a(q)) for any kernel, as a sum of smoothings.
#pragma once

#include <percept/core/detail/polynomial.hpp>
#include <percept/fast/field/drive.hpp>
#include <percept/fast/field/levels.hpp>

namespace percept::inline PERCEPT_ABI::detail {

template <Real T, KernelOf<T> K, std::invocable<Volume<T>&> Smooth = Smoother<T, K>>
class PairSums {
 public:
  PairSums(const K& kernel, Shape shape) : smooth_(kernel, shape), term_(shape) {}

  /// With each a(q) shared between its two nearest `levels`. `f` maps an array to an array.
  template <std::copy_constructible Function>
  void by_levels(const Vector<T>& levels, Function f, const Volume<T>& a, Volume<T>& out) {
    out.values().setZero();
    for (Index j = 0; j < levels.size(); ++j) {
      const T level = levels[j];
      const T rise = j == 0 ? T(0) : 1 / (level - levels[j - 1]);
      const T fall = j + 1 == levels.size() ? T(0) : 1 / (level - levels[j + 1]);
      parallel_for(a.channels(), [&](Index k) {
        const auto offset = a.plane(k) - level;
        term_.plane(k) = (1 + (offset * rise).min(offset * fall)).max(T(0));
      });
      smooth_(term_);
      parallel_for(a.channels(),
                   [&](Index k) { out.plane(k) += f(a.plane(k) - level) * term_.plane(k); });
    }
  }

  /// Exactly, for a polynomial: f(x - y) is the sum over j of (-y)^j f^(j)(x) / j!. Powers are
  /// taken about `centre`, which limits cancellation. Each q counts by its `weights`, if there are
  /// any.
  void by_powers(Polynomial f, T centre, const Volume<T>& a, Volume<T>& out,
                 const Volume<T>* weights = nullptr) {
    out.values().setZero();
    double factorial = 1;
    for (int j = 0; f != Polynomial{}; f = derivative(f), factorial *= ++j) {
      parallel_for(a.channels(), [&](Index k) {
        term_.plane(k).setOnes();
        if (weights != nullptr) term_.plane(k) = weights->plane(k);
        for (int n = 0; n < j; ++n) term_.plane(k) *= centre - a.plane(k);
      });
      smooth_(term_);
      std::vector<T> coefficients(f.size() - std::size_t(j));
      for (std::size_t n = 0; n < coefficients.size(); ++n) coefficients[n] = T(f[n] / factorial);
      parallel_chunks(a.values().size(), 2048, [&](Index first, Index count) {
        const auto run = [=](auto& volume) {
          return Line::Map(volume.values().data() + first, count);
        };
        Line factor = run(a) - centre;
        polynomial_run<T>(coefficients, factor.data(), factor.data(), count);
        run(out) += factor * run(term_);
      });
    }
  }

 private:
  using Line = Eigen::Array<T, Eigen::Dynamic, 1>;

  Smooth smooth_;
  Volume<T> term_;
};

/// The pull-back of that sum, for an odd polynomial `s`. The kernel must outlive it.
template <Real T, KernelOf<T> K>
PullBack<T> pull_back_by_powers(const K& kernel, const Polynomial& s, Shape shape) {
  return [own = std::make_shared<PairSums<T, K>>(kernel, shape),
          others = std::make_shared<PairSums<T, K, AdjointSmoother<T, K>>>(kernel, shape),
          slope = derivative(s), part = Volume<T>(shape)](
             const Volume<T>& field, const Volume<T>& weights, Volume<T>& out) mutable {
    const auto [low, high] = value_range(field);
    own->by_powers(slope, (low + high) / 2, field, part);
    others->by_powers(slope, (low + high) / 2, field, out, &weights);
    add_weighted(part, weights, out, T(-1));
  };
}

}  // namespace percept::inline PERCEPT_ABI::detail
