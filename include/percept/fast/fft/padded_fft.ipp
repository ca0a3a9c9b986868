// The definitions of padded_fft.hpp.
#pragma once

#include <array>
#include <percept/fast/fft/padded_fft.hpp>
#include <percept/fast/transpose.hpp>

namespace percept::inline PERCEPT_ABI::detail {

template <Real T>
[[gnu::cold]] PaddedFft<T>::PaddedFft(Pixel plane, Pixel canvas)
    : plane_(plane),
      down_((require_size(canvas.row, canvas.col), canvas.row)),
      across_(canvas.col) {}

template <Real T>
Index PaddedFft<T>::strips() const {
  return ceil_div(rows() / 2 + 1, simd::lanes<T>);
}

template <Real T>
Index PaddedFft<T>::spectrum_size() const {
  return strips() * cols() * Bundle<T>::width;
}

template <Real T>
Pixel PaddedFft<T>::bin_of(Index place) const {
  const Index bundle = place / Bundle<T>::width;
  return {std::min(bundle / cols() * simd::lanes<T> + place % simd::lanes<T>, rows() / 2),
          bundle % cols()};
}

template <Real T>
Index PaddedFft<T>::stride() const {
  constexpr Index width = Bundle<T>::width;
  return (ceil_div(plane_.col, width) * width + 1) * width;
}

template <Real T>
T* PaddedFft<T>::reserve(Buffer<T>& half) const {
  return half.reserve(strips() * stride());
}

// Two packets of columns, a and b, go through as z = a + i b. Then 2 A(v) = Z(v) + conj Z(-v), and
// 2 i B(v) = Z(v) - conj Z(-v).
template <Real T>
T* PaddedFft<T>::down(const T* plane, Pixel size, Buffer<T>& half) const {
  using namespace simd;
  using B = Bundle<T>;
  T* const out = reserve(half);
  for_strips<T>(ceil_div(size.col, B::width), down_.room(), [&, size](Index block, T* line) {
    const T* const end = plane + size.row * size.col;
    const T* const from = plane + block * B::width;
    for (Index y = 0; y < size.row; ++y)
      B::load(from + y * size.col, end).store(line + y * B::width);
    std::fill(line + size.row * B::width, line + rows() * B::width, T(0));
    down_.transform(line);
    for (Index strip = 0; strip < strips(); ++strip) {
      std::array<const T*, B::lanes> own;
      std::array<const T*, B::lanes> opposite;
      for (std::size_t i = 0; i < own.size(); ++i) {
        const Index v = std::min(strip * B::lanes + Index(i), rows() / 2);
        own[i] = line + down_.places()[v];
        opposite[i] = line + down_.places()[down_.mirror(v)];
      }
      for (Index part = 0; part < 4; ++part) {  // Re A, Im A, Re B, Im B
        const Index source = part == 1 || part == 2 ? B::lanes : 0;
        const T* const* const first = part == 3 ? opposite.data() : own.data();
        const T* const* const second = part == 3 ? own.data() : opposite.data();
        const auto sign = pset1<Packet<T>>(part % 2 == 0 ? T(1) : T(-1));
        T* const to = out + strip * stride() + (block * B::width + part / 2 * B::lanes) * B::width +
                      part % 2 * B::lanes;
        turn_square<T>(
            [&](Index i) {
              return pmadd(sign, ploadu<Packet<T>>(second[i] + source),
                           ploadu<Packet<T>>(first[i] + source));
            },
            [&](Index i, const Packet<T>& values) { pstoreu(to + i * B::width, values); });
      }
    }
  });
  return out;
}

template <Real T>
void PaddedFft<T>::up(const T* half, Index alive, T* plane) const {
  using namespace simd;
  using B = Bundle<T>;
  const Index n = rows();
  const Index spare = down_.room();
  for_strips<T>(ceil_div(plane_.col, B::width), spare + 3 * B::width, [&](Index block, T* line) {
    const Index known = std::min(alive * B::lanes, n / 2 + 1);
    if (known <= n / 2) std::fill(line + known * B::width, line + (n - known + 1) * B::width, T(0));
    // The bins that are their own opposites get two estimates; lanes past the last are dropped.
    T* const zeroth = line + spare;
    T* const middle = zeroth + B::width;
    T* const dropped = middle + B::width;
    for (Index strip = 0; strip < alive; ++strip) {
      std::array<std::array<T*, B::lanes>, 2> places;
      for (std::size_t i = 0; i < B::lanes; ++i) {
        const Index v = strip * B::lanes + Index(i);
        places[0][i] = v >= known ? dropped : line + down_.mirror(v) * B::width;
        places[1][i] = v >= known   ? dropped
                       : v == 0     ? zeroth
                       : 2 * v == n ? middle
                                    : line + v * B::width;
      }
      const T* const a = half + strip * stride() + block * B::width * B::width;
      const T* const b = a + B::lanes * B::width;
      for (Index part = 0; part < 4; ++part) {  // Re Z(v), Im Z(v), Re Z(-v), Im Z(-v)
        const T* const first = part % 2 == 0 ? a : b;
        const T* const second = (part % 2 == 0 ? b : a) + B::lanes;
        const auto sign = pset1<Packet<T>>(part == 1 || part == 2 ? T(1) : T(-1));
        T* const* const to = places[std::size_t(part / 2)].data();
        turn_square<T>(
            [&](Index i) {
              return pmadd(sign, ploadu<Packet<T>>(second + i * B::width),
                           ploadu<Packet<T>>(first + i * B::width));
            },
            [&](Index i, const Packet<T>& values) {
              pstoreu(to[i] + part % 2 * B::lanes, values);
            });
      }
    }
    const auto average = [](T* bin, const T* other) {
      (B::load(bin) + B::load(other)).scaled(pset1<Packet<T>>(T(0.5))).store(bin);
    };
    average(line, zeroth);
    if (n % 2 == 0 && known > n / 2) average(line + n / 2 * B::width, middle);
    down_.transform(line);
    const auto [height, width] = plane_;
    const Index left = width - block * B::width;
    const Index* const places = down_.places();
    for (Index y = 0; y < height; ++y) {
      const B values = B::load(line + places[y]);
      T* const to = plane + y * width + block * B::width;
      store_first(to, values.re, left);
      if (left > B::lanes) store_first(to + B::lanes, values.im, left - B::lanes);
    }
  });
}

template <Real T>
void PaddedFft<T>::across(const T* half, Index strip, T* line) const {
  T* const end = std::copy_n(half + strip * stride(), plane_.col * Bundle<T>::width, line);
  std::fill(end, line + cols() * Bundle<T>::width, T(0));
  across_.transform(line);
}

template <Real T>
void PaddedFft<T>::back(T* line, Index strip, T* half) const {
  across_.transform(line);
  T* to = half + strip * stride();
  for (const Index *place = across_.places(), *end = place + plane_.col; place < end;
       ++place, to += Bundle<T>::width) {
    Bundle<T>::load(line + *place).store(to);
  }
  std::fill(to, half + (strip + 1) * stride(), T(0));
}

// Column -x of such a kernel's half is the conjugate of column x.
template <Real T>
Image<T> PaddedFft<T>::even_gains(const Image<T>& taps) const {
  using namespace simd;
  using B = Bundle<T>;
  Buffer<T> memory;
  const T* const half = down(taps.data(), {taps.rows(), taps.cols()}, memory);
  const Index n = cols();
  Image<T> gains(strips(), n * B::lanes);
  for_strips<T>(strips(), across_.room(), [&, n](Index strip, T* line) {
    std::fill(line + taps.cols() * B::width, line + n * B::width, T(0));
    for (Index x = 0; x < taps.cols(); ++x) {
      const B bin = B::load(half + strip * stride() + x * B::width);
      B{bin.re, psub(Packet<T>{}, bin.im)}.store(line + across_.mirror(x) * B::width);
      bin.store(line + x * B::width);
    }
    across_.transform(line);
    T* const to = &gains(strip, 0);
    const Index* const places = across_.places();
    for (Index u = 0; u < n; ++u)
      pstoreu(to + u * B::lanes, pmul(pset1<Packet<T>>(T(0.5)), B::load(line + places[u]).re));
  });
  return gains;
}

template <Real T>
Image<T> PaddedFft<T>::arranged(const Image<T>& gains) {
  constexpr Index lanes = simd::lanes<T>;
  Image<T> strips(ceil_div(gains.rows(), lanes), gains.cols() * lanes);
  strips.bottomRows(1).setZero();
  for (Index v = 0; v < gains.rows(); v += lanes) {
    transpose<T>({&gains(v, 0), gains.cols()}, {&strips(v / lanes, 0), lanes},
                 std::min(lanes, gains.rows() - v), gains.cols());
  }
  return strips;
}

/// Puts the bins `bin(u)`, times a strip's gains, where PaddedFft::back() takes them.
template <Real T>
void apply_gains(const std::invocable<Index> auto& bin, const T* gains, const LaneFft<T>& axis,
                 T* line) {
  using B = Bundle<T>;
  for (Index u = 0, size = axis.size(); u < size; ++u) {
    bin(u)
        .scaled(simd::ploadu<simd::Packet<T>>(gains + u * B::lanes))
        .store(line + axis.mirror(u) * B::width);
  }
}

template <Real T>
void PaddedFft<T>::convolve(T* plane, const Image<T>& gains, Buffer<T>& half) const {
  T* const strips = down(plane, half);
  for_strips<T>(gains.rows(), 2 * across_.room(), [&](Index strip, T* line) {
    T* const other = line + across_.room();
    across(strips, strip, line);
    apply_gains([line, places = across_.places(), unit = simd::pset1<simd::Packet<T>>(scale())](
                    Index u) { return Bundle<T>::load(line + places[u]).scaled(unit); },
                &gains(strip, 0), across_, other);
    back(other, strip, strips);
  });
  up(strips, gains.rows(), plane);
}

template <Real T>
void PaddedFft<T>::analyze(const T* plane, Buffer<T>& half, Buffer<T>& spectrum) const {
  using B = Bundle<T>;
  const T* const from = down(plane, half);
  const Index n = cols();
  T* const out = spectrum.reserve(strips() * n * B::width);
  for_strips<T>(strips(), across_.room(), [&, n](Index strip, T* line) {
    across(from, strip, line);
    const auto unit = simd::pset1<simd::Packet<T>>(scale());
    const Index* const places = across_.places();
    T* const to = out + strip * n * B::width;
    for (Index u = 0; u < n; ++u) B::load(line + places[u]).scaled(unit).store(to + u * B::width);
  });
}

template <Real T>
void PaddedFft<T>::synthesize(const T* spectrum, const Image<T>& gains, Buffer<T>& half,
                              T* plane) const {
  using B = Bundle<T>;
  T* const strips = reserve(half);
  for_strips<T>(gains.rows(), across_.room(), [&](Index strip, T* line) {
    const T* const bins = spectrum + strip * cols() * B::width;
    apply_gains([bins](Index u) { return B::load(bins + u * B::width); }, &gains(strip, 0), across_,
                line);
    back(line, strip, strips);
  });
  up(strips, gains.rows(), plane);
}

}  // namespace percept::inline PERCEPT_ABI::detail
