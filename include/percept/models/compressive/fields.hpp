/// \file
/// Random receptive fields, as a sparse sampling matrix. A localized field takes in a pixel at
/// distance d from its centre with probability
///
///     rho exp(-d^2 / 2 sigma^2).
///
/// Barranca & Zhu (2018), Eq. 3. Gabor fields, which the paper leaves for later, are ours.
#pragma once

#include <numbers>
#include <optional>
#include <percept/core/linear_operator.hpp>

namespace percept::inline PERCEPT_ABI {

/// `matrix<T>(rows, cols)` gives a row for each neuron and a column for each pixel.
template <class S, class T>
concept SamplerOf = Real<T> && requires(const S& sampler, Index size) {
  { sampler.template matrix<T>(size, size) } -> std::convertible_to<SparseMatrix<T>>;
};

/// A SamplerOf float or double.
template <class S>
concept Sampler = SamplerOf<S, float> || SamplerOf<S, double>;

/// Options of UniformFields.
struct UniformFieldOptions {
  std::optional<Index> neurons{};  ///< By default, one for every ten pixels.
  double pixels_per_field = 30;    ///< On average; the default matches LocalFields.
  std::uint64_t seed = 0;          ///< Of the draw.
};

/// Options of LocalFields.
struct LocalFieldOptions {
  std::optional<Index> neurons{};  ///< By default, one for every ten pixels.
  double rho = 0.9;                ///< Probability of sampling the centre.
  double sigma = 2.3;              ///< Width, in pixels.
  /// Pixels further out than this form a surround. By default there is none.
  std::optional<double> radius{};
  double surround = -0.25;  ///< Weight in the surround; the centre has 1.
  double off_share = 0;     ///< Probability that a field is off-centre, with its signs reversed.
  /// Draws a factor on each field's sigma and radius. By default all are alike.
  std::function<double(Random&)> size{};
  std::uint64_t seed = 0;  ///< Of the draw.
  /// Makes Gabor fields, in place of a `radius`: a pixel at distance u from a random line through
  /// the centre weighs c = cos(2 pi u / wavelength), or |c| `surround` where c is negative.
  std::optional<double> wavelength{};
};

/// For LocalFieldOptions::size: factors whose logarithm is normal, with deviation `spread`.
inline std::function<double(Random&)> log_normal_sizes(double spread) {
  detail::require_within("spread", spread, 0, 3);
  return [spread](Random& random) { return std::exp(spread * random.normal()); };
}

namespace detail {

inline constexpr double max_entries = 2e8;

inline Index neuron_count(std::optional<Index> neurons, Index rows, Index cols) {
  require_size(rows, cols);
  require_within("the number of pixels", rows * cols, 1, std::numeric_limits<int>::max());
  return neurons.value_or(std::max<Index>((rows * cols + 5) / 10, 1));
}

/// Each entry is `value` with probability `density`. The gaps between entries are geometric.
template <Real T>
SparseMatrix<T> bernoulli_matrix(Index rows, Index cols, double density, T value, bool diagonal,
                                 Random random);

}  // namespace detail

/// Fields that sample every pixel with the same probability. A Sampler.
class UniformFields {
 public:
  /// \throws InvalidArgument naming the option that is out of range.
  explicit UniformFields(UniformFieldOptions options = {}) : options_(options) {
    detail::require_within("neurons", options.neurons.value_or(1), 1, 1e8);
    detail::require_positive("pixels_per_field", options.pixels_per_field);
  }

  /// The fields for a flattened image of `rows` x `cols`.
  template <Real T>
  SparseMatrix<T> matrix(Index rows, Index cols) const {
    const Index neurons = detail::neuron_count(options_.neurons, rows, cols);
    const double density = std::min(options_.pixels_per_field / double(rows * cols), 1.0);
    return detail::bernoulli_matrix<T>(neurons, rows * cols, density, 1, true,
                                       Random(options_.seed));
  }

 private:
  UniformFieldOptions options_;
};

/// Localized or centre-surround fields, centred on random pixels and cut at the border. A Sampler.
class LocalFields {
 public:
  /// \throws InvalidArgument naming the option that is out of range.
  explicit LocalFields(LocalFieldOptions options = {}) : options_(std::move(options)) {
    detail::require_within("neurons", options_.neurons.value_or(1), 1, 1e8);
    detail::require_within("rho", options_.rho, 0, 1);
    detail::require_positive("sigma", options_.sigma);
    detail::require_at_least("radius", options_.radius.value_or(0), 0);
    detail::require_within("surround", options_.surround, -1e6, 1e6);
    detail::require_within("off_share", options_.off_share, 0, 1);
    detail::require_at_least("wavelength", options_.wavelength.value_or(2), 2);
    if (options_.wavelength && options_.radius)
      throw InvalidArgument("a field has a radius or a wavelength, not both");
  }

  /// The same draw without its surrounds; see Assuming.
  LocalFields centres() const {
    LocalFields fields = *this;
    fields.options_.surround = 0;
    return fields;
  }

  /// The fields for a flattened image of `rows` x `cols`, in the order of their centres.
  template <Real T>
  SparseMatrix<T> matrix(Index rows, Index cols) const;

 private:
  void draw(Pixel centre, Pixel size, double factor, Random& random,
            const std::function<void(Index, double)>& add) const;

  LocalFieldOptions options_;
};

static_assert(Sampler<UniformFields> && Sampler<LocalFields>);

}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/models/compressive/fields.ipp>
#endif
