/// \file
/// What a signal suffers between the eye and the cortex.
#pragma once

#include <percept/core/detail/methods.hpp>
#include <percept/core/random.hpp>

namespace percept::inline PERCEPT_ABI {
namespace detail {

template <class C, class T>
using TransmitResult =
    decltype(std::declval<const C&>().transmit(std::declval<Image<T>&>(), std::declval<Random&>()));

template <class C, class T>
concept HasTransmit = requires { typename TransmitResult<C, T>; };

template <class C, class T, class Parameter>
concept TransmitTakes = requires {
  Method<C, TransmitResult<C, T>(Parameter, Random&)>::is(&C::transmit);
} || requires { Method<C, TransmitResult<C, T>(Parameter, const Random&)>::is(&C::transmit); };

/// One that accepts a temporary works on a copy, unless it takes any reference, or a view.
template <class C, class T>
concept TransmitsInPlace =
    HasTransmit<C, T> && !NewArray<TransmitResult<C, T>, Image<T>> &&
    (!requires(const C& channel, Random& random) { channel.transmit(Image<T>(), random); } ||
     (!TransmitTakes<C, T, Image<T>> &&
      (TransmitTakes<C, T, Image<T>&> || TransmitTakes<C, T, Eigen::Ref<Image<T>>>)));

/// For one of the scalar types. Compilers show this name.
template <class C, class T, class Other = T>
concept transmit_takes_a_reference_and_works_in_place =
    TransmitsInPlace<C, T> || TransmitsInPlace<C, Other>;

}  // namespace detail

/// `void transmit(Image<T>& signal, Random& random) const` degrades a non-negative signal in place.
template <class C, class T>
concept ChannelOf = Real<T> && requires(const C& channel, Image<T>& signal, Random& random) {
  channel.transmit(signal, random);
} && detail::transmit_takes_a_reference_and_works_in_place<C, T>;

/// A ChannelOf float or double.
template <class C>
concept Channel =
    (detail::HasTransmit<C, float> ||
     detail::HasTransmit<
         C, double>)&&detail::transmit_takes_a_reference_and_works_in_place<C, float, double>;

namespace detail {

template <class C, class T, class Adjoint>
concept TransmitIsNewer = Inherits<C, Adjoint> && !requires {
  Method<OwnerOf<Adjoint>, void(Image<T>&, Random&)>::belongs(&C::transmit);
};

template <class C, class T>
concept OutgrewChannelPullBack = TransmitIsNewer<C, T, decltype(&C::template pull_back<T>)> ||
                                 TransmitIsNewer<C, T, decltype(&C::pull_back)>;

}  // namespace detail

/// A Channel whose `pull_back(signal, random, weights)` returns the gradient of the sum of
/// `weights` times what transmit() makes of `signal`, with `random` as transmit() finds it.
template <class C, class T>
concept AdjointChannelOf =
    ChannelOf<C, T> && requires(const C& channel, const Image<T>& signal, Random random) {
      { channel.pull_back(signal, random, signal) } -> std::convertible_to<Image<T>>;
    } && !detail::OutgrewChannelPullBack<C, T>;

/// A Channel that changes nothing.
struct IdealChannel {
  /// Leaves the signal as it is.
  template <Real T>
  void transmit(Image<T>& /*signal*/, Random& /*random*/) const {}

  /// Leaves the weights as they are.
  template <Real T>
  Image<T> pull_back(const Image<T>& /*signal*/, Random /*random*/, Image<T> weights) const {
    return weights;
  }
};

/// A Channel with 2^bits equal levels from 0 to each signal's own maximum. It is a staircase, and
/// so has no useful gradient.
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

  /// For the same draws: the noise grows with the signal.
  template <Real T>
  Image<T> pull_back(const Image<T>& signal, Random random, Image<T> weights) const {
    const double rms = noise_ > 0 ? std::sqrt(signal.template cast<double>().square().mean()) : 0;
    if (rms == 0) return weights;
    double overlap = 0;
    for (Index i = 0; i < signal.size(); ++i) overlap += weights(i) * random.normal();
    weights += T(noise_ * overlap / (rms * double(signal.size()))) * signal;
    return weights;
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
    requires ChannelOf<First, T> && ChannelOf<Second, T>
  void transmit(Image<T>& signal, Random& random) const {
    first.transmit(signal, random);
    second.transmit(signal, random);
  }

  /// Takes the weights back through both.
  template <Real T>
    requires AdjointChannelOf<First, T> && AdjointChannelOf<Second, T>
  Image<T> pull_back(const Image<T>& signal, Random random, const Image<T>& weights) const {
    Image<T> midway = signal;
    Random later = random;
    first.transmit(midway, later);
    return first.pull_back(signal, random, Image<T>(second.pull_back(midway, later, weights)));
  }
};

/// Deduces the template arguments.
template <Channel First, Channel Second>
Chain(First, Second) -> Chain<First, Second>;

static_assert(Channel<IdealChannel> && Channel<Chain<QuantisedChannel, NoisyChannel>>);

}  // namespace percept::inline PERCEPT_ABI
