// The definitions of odog.hpp.
#pragma once

#include <percept/models/odog.hpp>
#include <percept/models/odog/detail/bank.hpp>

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
  detail::OdogBank<T> bank(image, display, options_.ppd,
                           options_.padding ? *options_.padding : frame_mean(image));
  std::vector<detail::SeparableFilter<T>> windows;
  for (Index j = 0; options_.normalisation == Normalisation::per_scale && j < bank.scales; ++j) {
    windows.push_back(detail::odog_window<T>(options_.k * bank.sigma(j, options_.ppd), display));
  }
  if (options_.normalisation == Normalisation::local)
    windows.push_back(detail::odog_window<T>(options_.n * options_.ppd, display));

  Image<T> sum = Image<T>::Zero(image.rows(), image.cols());
  std::array<Image<T>, 7> parts;
  const auto add_parts = [&](Index count) {
    for (Index i = 0; i < count; ++i)
      sum += parts[std::size_t(i)].block((display.row - sum.rows()) / 2,
                                         (display.col - sum.cols()) / 2, sum.rows(), sum.cols());
  };
  report(progress, {"filtering", 0, 6});
  if (options_.normalisation != Normalisation::per_scale) {
    parallel_for(6, [&](Index o) {
      parts[std::size_t(o)] = detail::normalise_sum(bank.respond(o, 0, bank.scales - 1), windows);
    });
    add_parts(6);
  }
  for (Index o = 0; options_.normalisation == Normalisation::per_scale && o < 6; ++o) {
    std::array<Image<T>, 7> responses;
    parallel_for(bank.scales, [&](Index j) { responses[std::size_t(j)] = bank.respond(o, j, j); });
    parallel_for(bank.scales, [&](Index j) {
      const auto at = std::size_t(j);
      parts[at] = responses[at] /
                  detail::local_rms(detail::mix_scales(responses, j, options_.m), windows[at]);
    });
    add_parts(bank.scales);
    report(progress, {"filtering", o + 1, 6});
  }
  return {std::move(sum)};
}

}  // namespace percept
