// A formula of a few numbers at each pixel, written once, and its adjoint.
//
// A formula is a generic function from one std::array to another. Going forward, each element is a
// run of pixels. Going back it is a Dual, which carries its derivatives with respect to the inputs.
#pragma once

#include <array>
#include <percept/core/parallel.hpp>

namespace percept::inline PERCEPT_ABI::detail::look {

template <Real T, std::size_t N>
using Planes = std::array<Image<T>, N>;

template <Real T, int N>
struct Dual {
  using Slopes = Eigen::Array<T, N, 1>;

  T value;
  Slopes slopes;

  friend Dual operator+(const Dual& a, const Dual& b) {
    return {a.value + b.value, a.slopes + b.slopes};
  }
  friend Dual operator-(const Dual& a, const Dual& b) {
    return {a.value - b.value, a.slopes - b.slopes};
  }
  friend Dual operator*(const Dual& a, const Dual& b) {
    return {a.value * b.value, a.slopes * b.value + a.value * b.slopes};
  }
  friend Dual operator/(const Dual& a, const Dual& b) {
    const T ratio = a.value / b.value;
    return {ratio, (a.slopes - ratio * b.slopes) * (1 / b.value)};
  }
  friend Dual operator+(const Dual& a, T b) { return {a.value + b, a.slopes}; }
  friend Dual operator*(T a, const Dual& b) { return {a * b.value, a * b.slopes}; }

  Dual square() const { return *this * *this; }
  Dual inverse() const { return through(1 / value, -1 / (value * value)); }
  Dual sqrt() const { return through(std::sqrt(value), 1 / (2 * std::sqrt(value))); }
  Dual log() const { return through(std::log(value), 1 / value); }
  Dual exp() const { return through(std::exp(value), std::exp(value)); }
  Dual max(T low) const { return value < low ? through(low, 0) : *this; }

 private:
  Dual through(T result, T slope) const { return {result, slope * slopes}; }
};

template <Real T>
using PixelRun = Eigen::Array<T, 16, 1>;

/// `formula` at each pixel of `in`.
template <Real T, std::size_t In, class Formula>
auto pointwise(const Formula& formula, const std::array<const Image<T>*, In>& in) {
  using Run = PixelRun<T>;
  constexpr Index length = Run::SizeAtCompileTime;
  Planes<T, std::tuple_size_v<decltype(formula(std::array<Run, In>{}))>> out;
  for (Image<T>& plane : out) plane.resize(in[0]->rows(), in[0]->cols());
  parallel_chunks(in[0]->size(), 512 * length, [&](Index first, Index count) {
    std::array<Run, In> runs;
    for (Index at = first; at < first + count; at += length) {
      const Index left = std::min(length, first + count - at);
      for (std::size_t i = 0; i < In; ++i) {
        if (left == length) {
          runs[i] = Run::Map(in[i]->data() + at);
        } else {
          for (Index x = 0; x < length; ++x) runs[i][x] = (*in[i])(at + std::min(x, left - 1));
        }
      }
      const auto results = formula(runs);
      for (std::size_t i = 0; i < out.size(); ++i) {
        if (left == length) {
          Run::Map(out[i].data() + at) = results[i];
        } else {
          std::copy_n(results[i].data(), left, out[i].data() + at);
        }
      }
    }
  });
  return out;
}

/// Takes `weights` on what pointwise() returns to weights on `in`.
template <Real T, std::size_t In, std::size_t Out, class Formula>
Planes<T, In> pointwise_adjoint(const Formula& formula, const std::array<const Image<T>*, In>& in,
                                const Planes<T, Out>& weights) {
  using Number = Dual<T, int(In)>;
  Planes<T, In> pulled;
  for (Image<T>& plane : pulled) plane.resize(in[0]->rows(), in[0]->cols());
  parallel_chunks(in[0]->size(), 4096, [&](Index first, Index count) {
    std::array<Number, In> numbers;
    for (std::size_t i = 0; i < In; ++i) numbers[i].slopes.setZero()[Index(i)] = 1;
    for (Index at = first; at < first + count; ++at) {
      for (std::size_t i = 0; i < In; ++i) numbers[i].value = (*in[i])(at);
      const std::array<Number, Out> results = formula(numbers);
      typename Number::Slopes sum = Number::Slopes::Zero();
      for (std::size_t i = 0; i < Out; ++i) sum += weights[i](at) * results[i].slopes;
      for (std::size_t i = 0; i < In; ++i) pulled[i](at) = sum[Index(i)];
    }
  });
  return pulled;
}

/// The addresses of the planes of each of `groups`, in order.
template <Real T, std::size_t... N>
std::array<const Image<T>*, (N + ...)> planes_of(const Planes<T, N>&... groups) {
  std::array<const Image<T>*, (N + ...)> all{};
  std::size_t next = 0;
  const auto add = [&](const auto& group) {
    for (const Image<T>& plane : group) all[next++] = &plane;
  };
  (add(groups), ...);
  return all;
}

}  // namespace percept::inline PERCEPT_ABI::detail::look
