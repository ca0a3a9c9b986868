// The LHE drive by its defining sum, for kernels of a few pixels.
#pragma once

#include <percept/fast/field/levels.hpp>
#include <percept/fast/filters/separable.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// `line` times `scale`, with what `border` puts around it, from the radius of `cols` before it on.
template <Real T>
void pad_row(const T* line, T scale, const Stencil& cols, Border border, T* out, Index length) {
  const Index radius = cols.radius();
  affine(line, scale, T(0), out + radius, cols.size());
  for (Index i = 0; i < length - cols.size(); ++i) {
    const Index x = i < radius ? i : i + cols.size();
    const Index col = border_index(x - radius, cols.size(), border);
    out[x] = col < 0 ? 0 : scale * line[col];
  }
}

template <Real T>
class DirectSum {
 public:
  static constexpr double negligible = 1e-15;

  /// The length of a padded row.
  static Index padded(const Stencil& cols) {
    return ceil_div(cols.size(), span) * span + 2 * cols.radius();
  }

  /// Whether the exact sum is cheap enough, against a grid whose cost falls with sigma.
  static bool pays(const SeparableStencil& stencil, double slope) {
    if (stencil.cols.border() == Border::zero) return false;  // Padding cannot stand for absence.
    const double taps =
        double(BandRow{0, stencil.channels.taps()}.trimmed(negligible).weights.size()) *
        double(stencil.rows.taps().size()) * double(stencil.cols.taps().size());
    return taps / 8 < 20 + 6 * usual_levels(stencil.shape(), slope) /
                               std::pow(std::max(1.0, stencil.sigma / 2), 2);
  }

  /// How many values it needs for each channel.
  static double room(const SeparableStencil& stencil) {
    return double(stencil.rows.size() * padded(stencil.cols));
  }

  [[gnu::cold]] DirectSum(const SeparableStencil& stencil, double slope)
      : slope_(T(slope)),
        cols_(stencil.cols),
        taps_(cols_.taps().size()),
        padded_(Shape{stencil.channels.size(), stencil.rows.size(), padded(cols_)}) {
    for (Index i = 0; i < taps_.size(); ++i) taps_[i] = T(cols_.taps()[i]);
    for (Index k = 0; k < padded_.channels(); ++k) channels_.push_back(stencil.channels(k));
    for (Index row = 0; row < padded_.rows(); ++row) rows_.push_back(stencil.rows(row));
  }

  /// `out` may be `field`.
  void operator()(const T* field, T* out) {
    const Index rows = padded_.rows();
    const Index cols = cols_.size();
    parallel_chunks(padded_.channels() * rows, 32, [&](Index first, Index count) {
      for (Index line = first; line < first + count; ++line)
        pad_row(field + line * cols, slope_, cols_, cols_.border(),
                &padded_(line / rows, line % rows, 0), padded_.cols());
    });
    parallel_chunks(padded_.channels() * rows, 8, [&](Index first, Index count) {
      for (Index line = first; line < first + count; ++line)
        sum(line / rows, line % rows, out + line * cols);
    });
  }

 private:
  static constexpr Index span = 4 * simd::lanes<T>;
  using Packet = simd::Packet<T>;

  void sum(Index k, Index row, T* out) {
    using namespace simd;
    const BandRow& channels = channels_[std::size_t(k)];
    const BandRow& rows = rows_[std::size_t(row)];
    for (Index x = 0; x < cols_.size(); x += span) {
      const T* const centre = &padded_(k, row, x + cols_.radius());
      Tile<T, 1, 4> total;
      for (Index c = channels.first; c < channels.end(); ++c) {
        for (Index y = rows.first; y < rows.end(); ++y) {
          const double weight = channels.weights[c - channels.first] * rows.weights[y - rows.first];
          if (weight < negligible) continue;
          const T* const line = &padded_(c, y, x);
          for (Index i = 0; i < taps_.size(); ++i) {
            const auto tap = pset1<Packet>(T(weight) * taps_[i]);
#pragma GCC unroll 4
            for (int j = 0; j < 4; ++j) {
              const Index at = j * Index{lanes<T>};
              const Packet difference =
                  psub(ploadu<Packet>(centre + at), ploadu<Packet>(line + i + at));
              total[j] = pmadd(
                  tap, pmin(pmax(difference, pset1<Packet>(T(-1))), pset1<Packet>(T(1))), total[j]);
            }
          }
        }
      }
      T sums[span];
      total.store(sums, 0);
      std::copy_n(sums, std::min(span, cols_.size() - x), out + x);
    }
  }

  T slope_;
  Stencil cols_;
  Vector<T> taps_;
  Volume<T> padded_;
  std::vector<BandRow> channels_;
  std::vector<BandRow> rows_;
};

}  // namespace percept::inline PERCEPT_ABI::detail
