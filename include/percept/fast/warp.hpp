// Linear interpolation along a smooth displacement.
#pragma once

#include <percept/fast/simd.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// Warps a packet of pixels, if they all move by the same whole number of them and stay inside.
template <Real T>
bool warp_packet(const Image<T>& source, const Image<T>& ux, const Image<T>& uy, Pixel at, T* out) {
  using namespace simd;
  using P = Packet<T>;
  const T up = std::ceil(uy(at.row, at.col));
  const T back = std::ceil(ux(at.row, at.col));
  const double top = double(at.row) - up;
  const double left = double(at.col) - back;
  if (top < 0 || left < 0 || top + 1 >= double(source.rows()) ||
      left + lanes<T> >= double(source.cols())) {
    return false;
  }
  const P y = psub(pset1<P>(up), ploadu<P>(&uy(at.row, at.col)));
  const P x = psub(pset1<P>(back), ploadu<P>(&ux(at.row, at.col)));
  if (predux_min(pmin(x, y)) < 0 || predux_max(pmax(x, y)) > 1) return false;
  const auto mix = [](const P& a, const P& b, const P& share) {
    return pmadd(share, psub(b, a), a);
  };
  const auto along = [&](const T* row) { return mix(ploadu<P>(row), ploadu<P>(row + 1), x); };
  const T* const corner = &source(Index(top), Index(left));
  pstoreu(out, mix(along(corner), along(corner + source.cols()), y));
  return true;
}

/// Writes row y of source(p - u(p)). Where whole packets will not do, `one(x)` gives a pixel.
template <Real T>
void warp_row(const Image<T>& source, const Image<T>& ux, const Image<T>& uy, Index y, T* out,
              const std::invocable<Index> auto& one) {
  for (Index left = 0; left < source.cols(); left += simd::lanes<T>) {
    const Index end = std::min(left + simd::lanes<T>, source.cols());
    if (end < source.cols() && warp_packet(source, ux, uy, {y, left}, out + left)) continue;
    for (Index x = left; x < end; ++x) out[x] = one(x);
  }
}

}  // namespace percept::inline PERCEPT_ABI::detail
