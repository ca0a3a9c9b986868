// The definitions of odog.hpp.
#pragma once

#include <percept/models/odog.hpp>
#include <percept/models/odog/detail/bank.hpp>
#include <percept/transforms/cake_lift.hpp>

namespace percept {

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

  // One part for each scale, or for each orientation.
  Volume<T> parts(Shape{per_scale ? scales : 6, image.rows(), image.cols()});
  detail::PerThread<Image<T>> squares;
  report(progress, {"filtering", 0, 6});
  if (per_scale) {
    Volume<T> responses(Shape{scales, display.row, display.col});
    parts.values().setZero();
    for (Index o = 0; o < 6; ++o) {
      parallel_for(scales, [&](Index j) { responses.plane(j) = bank.respond(o, j, j); });
      parallel_for(scales, [&](Index j) {
        detail::mix_scales(responses, j, options_.m, squares.local());
        parts.plane(j) += shown(responses.plane(j)) /
                          shown(detail::local_rms(squares.local(), windows[std::size_t(j)]));
      });
      report(progress, {"filtering", o + 1, 6});
    }
  } else {
    parallel_for(6, [&](Index o) {
      const auto response = bank.respond(o, 0, scales - 1);
      if (global) {
        double energy = 0;
        for (Index y = 0; y < display.row; ++y) energy += response.row(y).square().sum();
        parts.plane(o) =
            shown(response) * T(energy > 0 ? std::sqrt(double(response.size()) / energy) : 1);
      } else {
        squares.local() = response.square();
        parts.plane(o) = shown(response) / shown(detail::local_rms(squares.local(), windows[0]));
      }
    });
  }
  return {detail::sum_channels(parts, T(1))};
}

}  // namespace percept
