// The definitions of predictive.hpp.
#pragma once

#include <percept/models/predictive.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// Replaces the pixels that are not seen by a smooth fill from those that are.
template <Real T>
void smooth_over(Image<T>& image, const Image<T>& visibility) {
  std::vector<Pixel> hidden;
  for (Index i = 0; i < image.size(); ++i) {
    if (visibility(i) == 0) hidden.push_back({i / image.cols(), i % image.cols()});
  }
  if (hidden.empty()) return;
  const Index seen = image.size() - std::ssize(hidden);
  Index first = 0;
  visibility.template reshaped<Eigen::RowMajor>().maxCoeff(&first);
  const T level = seen == 0 ? 0 : image(first);
  for (const auto [row, col] : hidden) image(row, col) = level;
  for (int sweep = 0; sweep < 200; ++sweep) {
    for (const auto [row, col] : hidden) {
      const T around = (image(std::max<Index>(row - 1, 0), col) +
                        image(std::min(row + 1, image.rows() - 1), col)) +
                       (image(row, std::max<Index>(col - 1, 0)) +
                        image(row, std::min(col + 1, image.cols() - 1)));
      image(row, col) += T(1.7) * (around / 4 - image(row, col));
    }
  }
}

/// Where patches start along an axis so that one is centred on `centre`. That one comes last.
inline std::vector<Index> patch_starts(Index size, Index patch, Index centre) {
  const Index anchor = std::clamp<Index>(centre - patch / 2, 0, size - patch);
  std::vector<Index> starts;
  if (anchor % patch != 0) starts.push_back(0);
  if ((size - anchor) % patch != 0) starts.push_back(size - patch);
  for (Index start = anchor % patch; start + patch <= size; start += patch) {
    if (start != anchor) starts.push_back(start);
  }
  starts.push_back(anchor);
  return starts;
}

}  // namespace percept::inline PERCEPT_ABI::detail

namespace percept::inline PERCEPT_ABI {

template <Real T, PriorOf<T> P>
PredictiveResult<T> PredictiveCoding<T, P>::run(Image<T> image, const Progress& progress) const {
  const Pixel patch = net_.architecture().patch;
  if (image.rows() < patch.row || image.cols() < patch.col) {
    throw InvalidArgument(detail::concat("the image is ", image.rows(), " x ", image.cols(),
                                         "; it must be at least ", patch.row, " x ", patch.col));
  }
  PredictiveResult<T> result{Image<T>(image.rows(), image.cols()),
                             options_.visibility.template cast<T>()};
  if (result.visibility.size() == 0)
    result.visibility =
        blind_spot<T>(image.rows(), image.cols(), options_.blind_spot, options_.blind_size);
  detail::visibility_row(result.visibility, {image.rows(), image.cols()});
  if (!options_.raw) {
    detail::smooth_over(image, result.visibility);  // Or whitening would leak hidden pixels.
    image = whiten(image);
  }

  const Pixel centre = blind_centre(result.visibility);
  const std::vector<Index> tops = detail::patch_starts(image.rows(), patch.row, centre.row);
  const std::vector<Index> lefts = detail::patch_starts(image.cols(), patch.col, centre.col);
  const detail::SteadyState<T, P> intact(net_, {});
  std::vector<Seen> row(lefts.size());
  for (Index done = 0; const Index top : tops) {
    report(progress, {"predicting", done++, std::ssize(tops)});
    parallel_for(std::ssize(lefts), [&](Index i) {
      const auto cut = [&](const Image<T>& whole) -> Image<T> {
        return whole.block(top, lefts[std::size_t(i)], patch.row, patch.col);
      };
      row[std::size_t(i)] = see(cut(image), cut(result.visibility), intact);
    });
    for (std::size_t i = 0; i < lefts.size(); ++i) {
      result.percept.block(top, lefts[i], patch.row, patch.col) = row[i].image;
      result.iterations = std::max(result.iterations, row[i].iterations);
      result.converged = result.converged && row[i].converged;
    }
  }
  return result;
}

template <Real T, PriorOf<T> P>
Pixel PredictiveCoding<T, P>::blind_centre(const Image<T>& visibility) {
  const auto middle = [](const Eigen::ArrayXd& loss) {
    const auto size = double(loss.size());
    const double at =
        loss.sum() > 0
            ? (loss * Eigen::ArrayXd::LinSpaced(loss.size(), 0.5, size - 0.5)).sum() / loss.sum()
            : size / 2;
    return Index(at + 1e-6);
  };
  const Image<double> loss = 1 - visibility.template cast<double>();
  return {middle(loss.rowwise().sum()), middle(loss.colwise().sum())};
}

}  // namespace percept::inline PERCEPT_ABI
