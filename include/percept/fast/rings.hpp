// Diffusion with decay around a ring, x_t = -decay x + coupling (previous - 2 x + next), for a
// batch of rings side by side, by Alexander's two implicit stages.
#pragma once

#include <numbers>
#include <percept/core/detail/memory.hpp>
#include <percept/fast/simd.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// Each stage solves a chain of equations. The corners that close the ring are a rank-one change to
/// it (Sherman-Morrison), which adds a multiple of one `echo` to the solution.
template <Real T>
class Rings {
 public:
  static constexpr int packets = 4;  ///< Side by side, since each link waits for the one before.
  static constexpr Index width = packets * Index{simd::lanes<T>};
  static constexpr double gamma = 1 - std::numbers::sqrt2 / 2;  ///< A stage over a step.

  Rings(Index size, double coupling, double dt)
      : size_(size), stage_(T(gamma * dt)), c_(T(gamma * dt * coupling)) {
    std::fill_n(memory_.reserve(4 * size * width), 4 * size * width, T(0));
  }

  /// Of element k of each ring.
  T* state(Index k) { return memory_.data() + k * width; }
  T* decay(Index k) { return state(size_ + k); }

  /// Advances the state, and uses up the decay.
  [[gnu::flatten]] void flow(Index steps) {
    using namespace simd;
    T* const x = state(0);
    T* const half = state(2 * size_);
    T* const echo = state(3 * size_);
    factor(echo);
    const P ahead = pset1<P>(T((1 - gamma) / gamma));
    const P rest = psub(pset1<P>(T(1)), ahead);
    Batch ends{};  // The state is x + ends echo.
    for (Index step = 0; step < steps; ++step) {
      Batch both = solve(half, [&](Index at, int j) {
        return pmadd(ends.of[j], ploadu<P>(echo + at), ploadu<P>(x + at));
      });
      each([&](int j) { both.of[j] = pmadd(ahead, both.of[j], pmul(rest, ends.of[j])); });
      ends = solve(x, [&](Index at, int j) {
        const P mixed = pmadd(ahead, ploadu<P>(half + at), pmul(rest, ploadu<P>(x + at)));
        return pmadd(both.of[j], ploadu<P>(echo + at), mixed);
      });
    }
    all([&](Index at, int j) {
      pstoreu(x + at, pmadd(ends.of[j], ploadu<P>(echo + at), ploadu<P>(x + at)));
    });
  }

 private:
  using P = simd::Packet<T>;
  static constexpr Index lanes = simd::lanes<T>;
  struct Batch {
    P of[packets];
  };

  static void each(const std::invocable<int> auto& body) {
#pragma GCC unroll 4
    for (int j = 0; j < packets; ++j) body(j);
  }

  void all(const std::invocable<Index, int> auto& body) const {
    for (Index at = 0, end = size_ * width; at < end; at += width)
      each([&](int j) { body(at + j * lanes, j); });
  }

  /// Turns the decay into the chain's inverse pivots.
  void factor(T* echo) {
    using namespace simd;
    T* const pivots = decay(0);
    const auto corner = [c = c_, last = (size_ - 1) * width](Index at) {
      return pset1<P>(at < width || at >= last ? c : T(0));
    };
    const P one = pset1<P>(T(1));
    Batch before{};
    all([&, stage = pset1<P>(stage_), own = pset1<P>(1 + 2 * c_), link = pset1<P>(-c_ * c_)](
            Index at, int j) {
      const P diagonal = pmadd(stage, ploadu<P>(pivots + at), padd(own, corner(at)));
      pstoreu(pivots + at, before.of[j] = pdiv(one, pmadd(link, before.of[j], diagonal)));
    });
    Batch scale = solve(echo, [&](Index at, int /*j*/) { return corner(at); });
    each([&](int j) { scale.of[j] = pdiv(one, psub(one, scale.of[j])); });
    all([&](Index at, int j) { pstoreu(echo + at, pmul(scale.of[j], ploadu<P>(echo + at))); });
  }

  /// Solves the chain for the right-hand side `b(at, j)`, and returns the sum of its two ends.
  Batch solve(T* chain, const std::invocable<Index, int> auto& b) {
    using namespace simd;
    const T* const pivots = decay(0);
    const P c = pset1<P>(c_);
    Batch x{};
    all([&](Index at, int j) {
      const P pivot = ploadu<P>(pivots + at);
      pstoreu(chain + at, x.of[j] = pmadd(pmul(c, pivot), x.of[j], pmul(b(at, j), pivot)));
    });
    Batch ends = x;
    for (Index row = (size_ - 2) * width; row >= 0; row -= width) {
      each([&](int j) {
        const Index at = row + j * lanes;
        x.of[j] = pmadd(pmul(c, ploadu<P>(pivots + at)), x.of[j], ploadu<P>(chain + at));
        pstoreu(chain + at, x.of[j]);
      });
    }
    each([&](int j) { ends.of[j] = padd(ends.of[j], x.of[j]); });
    return ends;
  }

  Index size_;
  T stage_, c_;
  Buffer<T> memory_;
};

}  // namespace percept::inline PERCEPT_ABI::detail
