// The definitions of odog.hpp.
#pragma once

#include <percept/models/odog.hpp>
#include <percept/models/odog/detail/bank.hpp>

namespace percept::inline PERCEPT_ABI {
namespace detail {

// Equal margins on both sides keep mirror images equivalent.
inline Pixel odog_display(const OdogOptions& options, Pixel image) {
  const auto widen = [&](Index size) {
    return size +
           2 * std::max<Index>((std::lround(options.display * options.ppd) - size + 1) / 2, 0);
  };
  return {widen(image.row), widen(image.col)};
}

template <Real T>
OdogBank<T> odog_bank(const OdogOptions& options, const Image<T>& image, Pixel display) {
  require_grey_levels(image);
  // The papers' filters end at 3.77 sigma. Local divisors can be small, and magnify what wraps.
  return {image, display, options.ppd, options.padding ? *options.padding : frame_mean(image),
          options.normalisation == Normalisation::global ? 3.77 : 4.25};
}

/// None for ODOG, one for LODOG, and one for each scale for FLODOG.
template <Real T>
std::vector<SeparableFilter<T>> odog_windows(const OdogOptions& options, Pixel display) {
  std::vector<SeparableFilter<T>> windows;
  if (options.normalisation == Normalisation::local)
    windows.push_back(odog_window<T>(options.n * options.ppd, display));
  for (Index j = 0; options.normalisation == Normalisation::per_scale && j < odog_scales; ++j)
    windows.push_back(odog_window<T>(options.k * odog_sigma(j, options.ppd), display));
  return windows;
}

/// 1 over the RMS of `response`; 1 if it is blank.
template <ImageLike E>
ScalarOf<E> global_gain(const E& response) {
  double energy = 0;
  for (Index y = 0; y < response.rows(); ++y) energy += response.row(y).square().sum();
  return ScalarOf<E>(energy > 0 ? std::sqrt(double(response.size()) / energy) : 1);
}

}  // namespace detail

template <Real T>
Volume<T> Odog::respond(const Image<T>& image) const {
  constexpr Index scales = detail::odog_scales;
  const Pixel display = detail::odog_display(options_, {image.rows(), image.cols()});
  auto bank = detail::odog_bank(options_, image, display);
  Volume<T> all(Shape{6 * scales, display.row, display.col});
  parallel_for(all.channels(), [&](Index k) {
    bank.respond(k / scales, k % scales, k % scales, all.plane(k).data());
  });
  return all;
}

template <Real T>
Volume<T> Odog::normalise(const Volume<T>& channels) const {
  constexpr Index scales = detail::odog_scales;
  detail::require_within("the number of channels", channels.channels(), 6 * scales, 6 * scales);
  detail::require_size(channels.rows(), channels.cols());
  detail::require_finite("channels", channels.values());
  auto windows = detail::odog_windows<T>(options_, {channels.rows(), channels.cols()});
  Volume<T> normalised(channels.shape());
  Volume<T> own(Shape{scales, channels.rows(), channels.cols()});
  Image<T> divisor;
  for (Index first = 0; first < channels.channels(); first += scales) {
    std::copy_n(channels.plane(first).data(), own.values().size(), own.values().data());
    if (options_.normalisation != Normalisation::per_scale)
      divisor = detail::sum_channels(own, T(1));
    if (options_.normalisation == Normalisation::global)
      divisor.setConstant(1 / detail::global_gain(divisor));
    if (options_.normalisation == Normalisation::local)
      divisor = detail::local_rms(divisor = divisor.square(), windows[0]);
    for (Index j = 0; j < scales; ++j) {
      if (options_.normalisation == Normalisation::per_scale) {
        detail::mix_scales(own, j, options_.m, divisor);
        divisor = detail::local_rms(divisor, windows[std::size_t(j)]);
      }
      normalised.plane(first + j) = own.plane(j) / divisor;
    }
  }
  return normalised;
}

template <Real T>
Image<T> Odog::read_out(const Volume<T>& channels, Pixel size) {
  detail::require_at_least("the number of channels", channels.channels(), 1);
  detail::require_within("rows", size.row, 1, channels.rows());
  detail::require_within("cols", size.col, 1, channels.cols());
  detail::require_finite("channels", channels.values());
  return detail::sum_channels(channels, T(1))
      .block((channels.rows() - size.row) / 2, (channels.cols() - size.col) / 2, size.row,
             size.col);
}

// The three steps, for one orientation at a time, and with the scales summed before the transform
// where they share a divisor.
template <Real T>
OdogResult<T> Odog::run(const Image<T>& image, const Progress& progress) const {
  constexpr Index scales = detail::odog_scales;
  const Pixel display = detail::odog_display(options_, {image.rows(), image.cols()});
  const bool per_scale = options_.normalisation == Normalisation::per_scale;
  auto bank = detail::odog_bank(options_, image, display);
  auto windows = detail::odog_windows<T>(options_, display);
  const auto shown = [&](const auto& whole) {
    return whole.block((display.row - image.rows()) / 2, (display.col - image.cols()) / 2,
                       image.rows(), image.cols());
  };

  // Scales that are normalised apart run side by side, and each sums into a plane of its own.
  Volume<T> responses(Shape{per_scale ? scales : 1, display.row, display.col});
  Volume<T> parts(Shape{responses.channels(), image.rows(), image.cols()});
  parts.values().setZero();
  detail::PerThread<Image<T>> squares;
  for (Index o = 0; o < 6; ++o) {
    report(progress, {"filtering", o, 6});
    parallel_for(responses.channels(), [&](Index j) {
      bank.respond(o, j, per_scale ? j : scales - 1, responses.plane(j).data());
    });
    parallel_for(responses.channels(), [&](Index j) {
      const auto response = responses.plane(j);
      if (options_.normalisation == Normalisation::global) {
        parts.plane(j) += shown(response) * detail::global_gain(response);
        return;
      }
      if (per_scale) {
        detail::mix_scales(responses, j, options_.m, squares.local());
      } else {
        squares.local() = response.square();
      }
      parts.plane(j) +=
          shown(response) / shown(detail::local_rms(squares.local(), windows[std::size_t(j)]));
    });
  }
  report(progress, {"filtering", 6, 6});
  return {detail::sum_channels(parts, T(1))};
}

// Each orientation's responses are found again, and the weights on them go back through the
// filters.
template <Real T>
Image<T> Odog::pull_back(const Image<T>& image, const Image<T>& weights,
                         const Progress& progress) const {
  constexpr Index scales = detail::odog_scales;
  const Pixel display = detail::odog_display(options_, {image.rows(), image.cols()});
  const bool per_scale = options_.normalisation == Normalisation::per_scale;
  auto bank = detail::odog_bank(options_, image, display);
  auto windows = detail::odog_windows<T>(options_, display);
  const auto shown = [&](auto&& whole) {
    return whole.block((display.row - image.rows()) / 2, (display.col - image.cols()) / 2,
                       image.rows(), image.cols());
  };

  Volume<T> responses(Shape{per_scale ? scales : 1, display.row, display.col});
  Volume<T> pooled(responses.shape());  // The weights on the signal that each divisor squares.
  Volume<T> direct(Shape{responses.channels(), image.rows(), image.cols()});  // On each numerator.
  Image<T> slope = Image<T>::Zero(image.rows(), image.cols());
  Eigen::Array<T, scales, scales> bells = Eigen::Matrix<T, scales, scales>::Identity();
  for (Index j = 0; per_scale && j < scales; ++j)
    bells.col(j) = detail::scale_bell<T>(j, options_.m);
  detail::PerThread<Image<T>> squares;
  for (Index o = 0; o < 6; ++o) {
    report(progress, {"filtering", o, 6});
    parallel_for(responses.channels(), [&](Index j) {
      bank.respond(o, j, per_scale ? j : scales - 1, responses.plane(j).data());
    });
    parallel_for(responses.channels(), [&](Index j) {
      auto response = responses.plane(j);
      auto signal = pooled.plane(j);
      if (options_.normalisation == Normalisation::global) {
        const double gain = detail::global_gain(response);
        const double overlap = (weights * shown(response)).template cast<double>().sum();
        direct.plane(j) = weights * T(gain);
        signal = response * T(-overlap * gain * gain * gain / double(response.size()));
        return;
      }
      signal.setZero();
      for (Index y = 0; y < display.row; ++y)
        detail::add_mixed_row<T>(responses, bells.col(j), y, &signal(y, 0));
      Image<T>& mean = squares.local() = signal.square();
      auto own = direct.plane(j);
      own = shown(detail::local_rms(mean, windows[std::size_t(j)]));
      mean.setZero();
      shown(mean) = -weights * shown(response) / (own.square() * (own - T(detail::odog_floor)));
      own = weights / own;
      windows[std::size_t(j)].smooth_plane(mean.data(), mean.data());
      signal *= mean;
    });
    parallel_for(responses.channels(), [&](Index j) {
      auto back = responses.plane(j);
      back.setZero();
      shown(back) = direct.plane(j);
      for (Index y = 0; y < display.row; ++y)
        detail::add_mixed_row<T>(pooled, bells.row(j).transpose(), y, &back(y, 0));
      bank.filter(o, j, per_scale ? j : scales - 1, back.data());
    });
    for (Index j = 0; j < responses.channels(); ++j) slope += shown(responses.plane(j));
  }
  report(progress, {"filtering", 6, 6});
  if (options_.padding) return slope;
  // The padding follows the frame, and was taken off every pixel.
  Image<T> frame = Image<T>::Ones(image.rows(), image.cols());
  if (std::min(frame.rows(), frame.cols()) > 2)
    frame.block(1, 1, frame.rows() - 2, frame.cols() - 2) = 0;
  return slope - frame * T(detail::mean_of(slope) / detail::mean_of(frame));
}

}  // namespace percept::inline PERCEPT_ABI
