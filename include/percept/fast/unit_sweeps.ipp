// The definitions of unit_sweeps.hpp.
#pragma once

#include <percept/fast/tile.hpp>
#include <percept/fast/transpose.hpp>
#include <percept/fast/unit_sweeps.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// Its arrays have a row for each unit, and a column for each sample, padded to whole packets.
template <Real T>
class UnitSweeps {
  using Packet = simd::Packet<T>;
  static constexpr Index lanes = simd::lanes<T>;

 public:
  UnitSweeps(const SweptEnergy<T>& energy, const Image<T>& drive)
      : energy_(energy),
        samples_(drive.rows()),
        drive_(drive.cols(), (samples_ + lanes - 1) / lanes * lanes),
        z_(drive_.rows(), drive_.cols()) {
    for (Index i = 0; i < drive_.rows(); ++i)
      simd::pstoreu(&drive_(i, drive_.cols() - lanes), simd::pset1<Packet>(0));
    transpose<T>({drive.data(), drive.cols()}, {drive_.data(), drive_.cols()}, samples_,
                 drive.cols());
    // The first sweep starts from 0, with parabolas that touch g where each unit would rest alone.
    const auto stiffest = T(energy.alpha * energy.curvature / 2);
    for (Index i = 0; i < z_.rows(); ++i)
      z_.row(i) = drive_.row(i) * (1 / (energy.gram(i, i) + stiffest));
  }

  /// Returns about what the energy fell by.
  template <bool First>
  double sweep() {
    energy_.pull(z_, pull_);
    double gain = 0;
    for (Index col = 0; col < z_.cols();) {
      const Index left = (z_.cols() - col) / lanes;
      const Index packets = left == 1 || left == 3 ? left : 2;
      if (packets == 3) gain += strip<First, 3, 3>(col);
      if (packets == 2) gain += strip<First, 6, 2>(col);
      if (packets == 1) gain += strip<First, 6, 1>(col);
      col += packets * lanes;
    }
    return gain;
  }

  Image<T> responses() const {
    Image<T> result(samples_, z_.rows());
    transpose<T>({z_.data(), z_.cols()}, {result.data(), z_.rows()}, z_.rows(), samples_);
    return result;
  }

 private:
  template <bool First, int Units, int Vectors>
  [[gnu::noinline]] double strip(Index col) {
    Packet gain = simd::pset1<Packet>(0);
    Index unit = 0;
    for (; unit + Units <= z_.rows(); unit += Units) block<First, Units, Vectors>(unit, col, gain);
    if constexpr (Units > 4) {
      for (; unit + 4 <= z_.rows(); unit += 4) block<First, 4, Vectors>(unit, col, gain);
    }
    for (; unit < z_.rows(); ++unit) block<First, 1, Vectors>(unit, col, gain);
    return simd::predux(gain);
  }

  /// One product serves `Units` units, each of which then tells the rest how it moved.
  template <bool First, int Units, int Vectors>
  EIGEN_ALWAYS_INLINE void block(Index unit, Index col, Packet& gain) {
    using namespace simd;
    const Index units = z_.rows();
    const Index stride = z_.cols();
    const T* const gram = energy_.gram.data() + unit * units;
    const T* const drive = &drive_(unit, col);
    const T* const pulls = &pull_(unit, col);
    T* const z = &z_(unit, col);
    Tile<T, Units, Vectors> sums;
    sums.add(gram, units, 1, z_.data() + col, stride, First ? unit : units);

    const auto all = [](double value) { return pset1<Packet>(T(value)); };
    const double stiffest = energy_.alpha * energy_.curvature / 2;
    const double tiny = 1e-7;  // Makes w the largest g'' at 0.
    const Packet half_alpha = all(energy_.alpha / 2);
    const Packet least = all(tiny * stiffest);
    const Packet bend = all(2 / stiffest);
#pragma GCC unroll 6
    for (int i = 0; i < Units; ++i) {
      const Packet own = pset1<Packet>(gram[i * units + unit + i]);
#pragma GCC unroll 6
      for (int j = 0; j < Vectors; ++j) {
        const Index at = i * stride + j * lanes;
        const Packet old = ploadu<Packet>(z + at);
        const Packet pull = pmul(half_alpha, ploadu<Packet>(pulls + at));
        // alpha w / 2 is p / t. The curvatures are multiplied through by t, to divide only once.
        const Packet t = padd(pabs(old), all(tiny));
        const Packet p = padd(pabs(pull), least);
        const Packet bound = pmadd(own, t, p);
        Packet force = psub(ploadu<Packet>(drive + at), sums[i * Vectors + j]);
        Packet step;
        if constexpr (First) {
          step = pmul(force, pdiv(t, bound));
          pstoreu(z + at, step);
        } else {
          const Packet newton = pmadd(psub(pmul(own, t), p), t, pmul(pmul(bend, p), p));
          const Packet safe = pmul(pmul(bound, t), all(1.1 / 1.9));
          force = psub(force, pull);
          step = pmul(force, pdiv(pmul(pmul(t, t), all(1.1)), pmax(newton, safe)));
          pstoreu(z + at, padd(old, step));
        }
        gain = pmadd(force, step, gain);
#pragma GCC unroll 6
        for (int k = i + 1; k < Units; ++k) {
          Packet& sum = sums[k * Vectors + j];
          sum = pmadd(pset1<Packet>(gram[k * units + unit + i]), step, sum);
        }
      }
    }
  }

  const SweptEnergy<T>& energy_;
  Index samples_;
  Image<T> drive_, z_, pull_;
};

template <Real T>
Image<T> sweep_units(const SweptEnergy<T>& energy, const Image<T>& drive, Index sweeps,
                     double tolerance) {
  UnitSweeps<T> state(energy, drive);
  const double enough = tolerance * state.template sweep<true>();
  for (Index i = 0; i < sweeps; ++i) {
    if (state.template sweep<false>() <= enough) break;
  }
  return state.responses();
}

}  // namespace percept::inline PERCEPT_ABI::detail
