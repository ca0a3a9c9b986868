// The equations of the appearance model at one pixel; see pointwise.hpp.
#pragma once

#include <array>
#include <numbers>
#include <percept/models/appearance/options.hpp>

namespace percept::inline PERCEPT_ABI::detail::look {

// The constants that are not options. They were picked by trial, as was the power in Lose.
inline constexpr std::size_t directions = 16;  // Of a gradient: 8 orientations, 2 polarities.
inline constexpr double tuning = 8;            // To direction.
inline constexpr double band_order = 8;        // As in `edges`.
inline constexpr double edge_offset = 1;       // As in `edges`.
inline constexpr double edge_floor = 0.01;     // The smallest step that counts as an edge.
inline constexpr double grain = 0.28;          // Sigma of a gradient, in periods of the band.
inline constexpr double line_width = 0.8;      // Sigma of a line of rivals, in the same.
inline constexpr double sparse = 0.02;    // A pool with this share of an edge's energy is empty.
inline constexpr double isotropy = 0.25;  // A texture less coherent than this is no grating.
inline constexpr double lean = 0.3;       // Of a grating's gain, towards the edges across it.

/// log((x + offset) / (1 + offset)), and below 0 its tangent.
template <Real T, class A>
A compressed(const A& x, double offset) {
  const A light = x.max(T(0));
  return (T(1 / (1 + offset)) * (light + T(offset))).log() + T(1 / offset) * (x - light);
}

inline double black_level(double offset) { return std::log(offset / (1 + offset)); }

/// The inverse of compressed().
template <Real T, class A>
A expanded(const A& level, double offset) {
  const A light = level.max(T(black_level(offset)));
  return T(1 + offset) * light.exp() + T(offset) * (level - light) + T(-offset);
}

/// From light, as Y or as Y, L and S, to l and then to the signal in which edges are found.
template <Real T, std::size_t N>
struct Encode {
  const AppearanceOptions& o;
  double mean;

  template <class A>
  std::array<A, 2 * N> operator()(const std::array<A, N>& light) const {
    std::array<A, 2 * N> out;
    for (std::size_t c = 0; c < N; ++c) {
      const A x = T(1 / mean) * light[c];
      out[c] = compressed<T>(x, o.offset);
      out[N + c] = T((1 + edge_offset) / (1 + o.offset)) * compressed<T>(x, edge_offset);
      if (c == 0) continue;
      const T weight = T(c == 1 ? o.red_green : o.blue_yellow);
      out[c] = weight * (out[c] - out[0]);
      out[N + c] = weight * (out[N + c] - out[N]);
    }
    return out;
  }
};

/// From l, its surround, what the edges add, and the surround's mean square, to p.
template <Real T, std::size_t N>
struct Respond {
  const AppearanceOptions& o;

  template <class A>
  std::array<A, N> operator()(const std::array<A, 3 * N + 1>& in) const {
    A variance = in[3 * N];
    std::array<A, N> d;
    for (std::size_t c = 0; c < N; ++c) {
      variance = variance - in[N + c].square();
      d[c] = in[c] - in[N + c];
    }
    const A spread = variance.max(T(-o.knee * o.knee / 4)) + T(o.knee * o.knee);
    A distance = spread + (d[0] + T(o.bias)).square();
    for (std::size_t c = 1; c < N; ++c) distance = distance + d[c].square();
    distance = distance.sqrt();
    std::array<A, N> p;
    for (std::size_t c = 0; c < N; ++c) {
      const A push = T(o.crispening) * (d[c] + T(c == 0 ? o.bias : 0)) / distance;
      p[c] = in[c] + push + in[2 * N + c];
    }
    // The last term is what the bias alone would add.
    p[0] = p[0] + T(o.adaptation) * d[0] -
           T(o.crispening * o.bias) * (spread + T(o.bias * o.bias)).sqrt().inverse();
    return p;
  }
};

/// From p to the percept: brightness, or the light that would give p on its own. Black on a ground
/// of the mean luminance comes out near 0.
template <Real T, std::size_t N>
struct Decode {
  const AppearanceOptions& o;
  double mean;
  Eigen::Matrix3d to_rgb;

  template <class A>
  std::array<A, N> operator()(const std::array<A, N>& p) const {
    const double depth = -black_level(o.offset);
    const A level = T(depth / (depth * (1 + o.adaptation) + o.crispening)) * p[0];
    if constexpr (N == 1) {
      return {T(0.5 / depth) * level + T(0.5)};
    } else {
      const A y = expanded<T>(level, o.offset);
      const A l = expanded<T, A>(level + T(1 / o.red_green) * p[1], o.offset) - y;
      const A s = expanded<T, A>(level + T(1 / o.blue_yellow) * p[2], o.offset) - y;
      const auto part = [&](Index c) -> A {
        return T(mean) * (y + T(to_rgb(c, 1)) * l + T(to_rgb(c, 2)) * s);
      };
      return {part(0), part(1), part(2)};
    }
  }
};

/// From the band's gradient b, the plain gradient g and the energy e, to the share of each
/// direction, then the weight of the pixel in the pools, and that times e. The band rings, so g
/// says where the edge is and which way it goes.
template <Real T>
struct Classify {
  double peak;  // Of g on a step of 1.

  template <class A>
  std::array<A, directions + 2> operator()(const std::array<A, 5>& in) const {
    const auto& [bx, by, gx, gy, e] = in;
    const A own = e + T(edge_floor * edge_floor);
    const A agreement = T(1 / peak) * (bx * gx + by * gy) + T(1e-9);
    const A x = bx * agreement;
    const A y = by * agreement;
    const A length = (x.square() + y.square() + T(1e-4) * own.square() * own).sqrt();
    const A right = T(tuning) * x / length;
    const A down = T(tuning) * y / length;
    std::array<A, directions + 2> out;
    A sum = T(0) * own;
    for (std::size_t k = 0; k < directions / 2; ++k) {
      out[k] = (sines[k] * right + sines[k + directions / 4] * down).exp();
      out[k + directions / 2] = out[k].inverse();
      sum = sum + out[k] + out[k + directions / 2];
    }
    const A scale = sum.inverse();
    for (std::size_t k = 0; k < directions; ++k) out[k] = out[k] * scale;
    out[directions] = agreement.square() / own;
    out[directions + 1] = out[directions] * own;
    return out;
  }

  std::array<T, directions> sines = [] {
    std::array<T, directions> all{};
    for (std::size_t k = 0; k < directions; ++k)
      all[k] = T(std::sin(2 * std::numbers::pi * double(k) / directions));
    return all;
  }();
};

/// The harmonic mean, which is large only if both are.
template <Real T>
struct Both {
  template <class A>
  std::array<A, 1> operator()(const std::array<A, 2>& in) const {
    return {T(2) * in[0] * (in[1] / (in[0] + in[1] + T(1e-14)))};
  }
};

/// The part of the gradient g of l that an edge loses. Each pool comes as the weight of its edges
/// and their weighted energy, and the grating as its strength and the two parts that give its
/// orientation.
template <Real T>
struct Lose {
  const AppearanceOptions& o;

  template <class A>
  std::array<A, 2> operator()(const std::array<A, 14>& in) const {
    const auto& [gx, gy, e, all, all_e, line, line_e, same, same_e, other, other_e, strength, level,
                 oblique] = in;
    const A own = e + T(edge_floor * edge_floor);
    const A typical = all_e / (all + T(1e-7));

    const auto relative = [&own](const A& weight, const A& energy) -> A {
      return energy / ((weight + T(sparse) * own) * own) + T(1e-3);
    };
    const A around = Both<T>()(std::array{relative(same, same_e), relative(other, other_e)})[0];
    const A rivals = (T(o.collinear) * relative(line, line_e)).square().square() +
                     (T(o.texture) * around).square().square();
    const A beaten =
        T(o.assimilation) * (rivals / (rivals + T(1))) * (e / (own + T(o.faint) * typical));

    const A share = (strength + T(sparse) * own).inverse();
    const A a = level * share;
    const A b = oblique * share;
    const A oriented = a.square() + b.square();
    const A dense = (strength * share).square();
    const A gain = T(o.grating) * dense /
                   ((oriented + T(isotropy * isotropy)).sqrt() *
                    (T(1 / (o.ceiling * o.ceiling)) * typical + T(1)));
    const A even = beaten - T(lean) * gain * ((oriented + T(1e-4)).sqrt() + T(-1e-2));
    return {even * gx + gain * (b * gy - a * gx), even * gy + gain * (b * gx + a * gy)};
  }
};

}  // namespace percept::inline PERCEPT_ABI::detail::look
