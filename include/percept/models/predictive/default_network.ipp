// The definitions of default_network.hpp.
#pragma once

#include <bit>
#include <percept/models/predictive/default_network.hpp>

namespace percept::inline PERCEPT_ABI {
namespace detail {

/// The weights and then the gains of each module in turn, as little-endian floats.
inline std::vector<float> default_weights() {
  // Short strings, since some compilers limit the length of one.
  static constexpr char lines[][97] = {
#include <percept/models/predictive/detail/default_network.base64>
  };
  constexpr std::string_view digits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::array<std::uint8_t, 128> values{};
  for (std::uint8_t value = 0; const char digit : digits) values[std::uint8_t(digit)] = value++;

  std::vector<float> weights;
  std::uint32_t bits = 0;
  std::uint32_t word = 0;
  int held = 0;
  int bytes = 0;
  for (const char* const line : lines) {
    for (const char digit : std::string_view(line)) {
      bits = bits << 6 | values[std::uint8_t(digit)];
      held += 6;
      if (held < 8) continue;
      held -= 8;
      word = word >> 8 | bits >> held << 24;
      if (++bytes % 4 == 0) weights.push_back(std::bit_cast<float>(word));
    }
  }
  return weights;
}

}  // namespace detail

template <Real T>
Hierarchy<T> default_network() {
  const std::vector<float> stored = detail::default_weights();
  const float* next = stored.data();
  const auto read = [&](const Image<T>& like) -> Image<T> {
    return Image<float>::Map(std::exchange(next, next + like.size()), like.rows(), like.cols())
        .template cast<T>();
  };
  Hierarchy<T> net;
  for (Index l = 0; l < net.levels(); ++l) {
    for (Index m = 0; m < net.modules(l); ++m) {
      PeModule<T>& module = net.module(l, m);
      const Image<T> weights = read(module.weights());
      module.assign(weights, read(module.gains()));
    }
  }
  return net;
}

}  // namespace percept::inline PERCEPT_ABI
