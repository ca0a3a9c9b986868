/// \file
/// What a signal suffers between the eye and the cortex.
#pragma once

#include <percept/core/random.hpp>

namespace percept {

/// `transmit(signal, random)` degrades a non-negative signal in place.
template <class C, class T>
concept ChannelOf = Real<T> && requires(const C& channel, Image<T>& signal, Random& random) {
  channel.transmit(signal, random);
};

/// A ChannelOf float or double.
template <class C>
concept Channel = ChannelOf<C, float> || ChannelOf<C, double>;

/// A Channel that changes nothing.
struct IdealChannel {
  /// Leaves the signal as it is.
  template <Real T>
  void transmit(Image<T>& /*signal*/, Random& /*random*/) const {}
};

/// A Channel with 2^bits equal levels from 0 to each signal's own maximum.
class QuantisedChannel {
 public:
  /// \throws InvalidArgument unless `bits` is 1 to 32.
  explicit QuantisedChannel(Index bits) : bits_(bits) {
    detail::require_within("bits", bits, 1, 32);
  }

  /// Rounds the signal.
  template <Real T>
  void transmit(Image<T>& signal, Random& /*random*/) const {
    const T step = signal.maxCoeff() / T(std::exp2(double(bits_)) - 1);
    if (step > 0) signal = (signal / step).rint() * step;
  }

 private:
  Index bits_;
};

/// A Channel that adds white Gaussian noise, in proportion to each signal's own RMS.
class NoisyChannel {
 public:
  /// `noise` is the deviation over the RMS.
  explicit NoisyChannel(double noise) : noise_(noise) {
    detail::require_within("noise", noise, 0, 1e6);
  }

  /// Adds the noise.
  template <Real T>
  void transmit(Image<T>& signal, Random& random) const {
    const double deviation = noise_ * std::sqrt(signal.template cast<double>().square().mean());
    for (Index i = 0; deviation > 0 && i < signal.size(); ++i)
      signal(i) += T(deviation * random.normal());
  }

 private:
  double noise_;
};

/// One Channel after another.
template <Channel First, Channel Second>
struct Chain {
  First first;    ///< Nearer the eye.
  Second second;  ///< Nearer the cortex.

  /// Sends the signal through both.
  template <Real T>
  void transmit(Image<T>& signal, Random& random) const {
    first.transmit(signal, random);
    second.transmit(signal, random);
  }
};

/// Deduces the template arguments.
template <Channel First, Channel Second>
Chain(First, Second) -> Chain<First, Second>;

static_assert(Channel<IdealChannel> && Channel<Chain<QuantisedChannel, NoisyChannel>>);

}  // namespace percept
