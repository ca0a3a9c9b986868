// The definitions of odog.hpp.
#pragma once

#include <percept/models/odog.hpp>
#include <percept/models/odog/detail/bank.hpp>

namespace percept::inline PERCEPT_ABI {

template <Real T>
OdogResult<T> Odog::run(const Image<T>& image, const Progress& progress) const {
  detail::require_grey_levels(image);
  // Equal margins on both sides keep mirror images equivalent.
  const auto widen = [&](Index size) {
    return size +
           2 * std::max<Index>((std::lround(options_.display * options_.ppd) - size + 1) / 2, 0);
  };
  const Pixel display{widen(image.rows()), widen(image.cols())};
  const bool global = options_.normalisation == Normalisation::global;
  const bool per_scale = options_.normalisation == Normalisation::per_scale;
  // The papers' filters end at 3.77 sigma. Local divisors can be small, and magnify what wraps.
  detail::OdogBank<T> bank(image, display, options_.ppd,
                           options_.padding ? *options_.padding : frame_mean(image),
                           global ? 3.77 : 4.25);
  constexpr Index scales = detail::odog_scales;
  std::vector<detail::SeparableFilter<T>> windows;
  for (Index j = 0; !global && j < (per_scale ? scales : 1); ++j) {
    const double sigma =
        per_scale ? options_.k * detail::odog_sigma(j, options_.ppd) : options_.n * options_.ppd;
    windows.push_back(detail::odog_window<T>(sigma, display));
  }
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
      if (global) {
        double energy = 0;
        for (Index y = 0; y < display.row; ++y) energy += response.row(y).square().sum();
        parts.plane(j) +=
            shown(response) * T(energy > 0 ? std::sqrt(double(response.size()) / energy) : 1);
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

}  // namespace percept::inline PERCEPT_ABI
