// The definitions of training.hpp.
#pragma once

#include <percept/models/predictive/training.hpp>

namespace percept::inline PERCEPT_ABI {

template <Real T>
void PatchSource<T>::add(const Image<T>& image) {
  if (image.rows() < patch_.row + 16 || image.cols() < patch_.col + 16) {
    throw InvalidArgument(detail::concat("an image of ", image.rows(), " x ", image.cols(),
                                         " is too small to train on; it must be at least ",
                                         patch_.row + 16, " x ", patch_.col + 16));
  }
  const Image<T> inner = (whitening_ == Whitening::needed ? whiten(image) : image)
                             .block(8, 8, image.rows() - 16, image.cols() - 16);
  const double deviation =
      std::sqrt((inner - inner.mean()).template cast<double>().square().mean());
  if (!(deviation > 0)) throw InvalidArgument("a constant image has nothing to train on");
  images_.push_back(inner / T(deviation));
  fingerprint_ = detail::fingerprint(
      {reinterpret_cast<const char*>(image.data()), sizeof(T) * std::size_t(image.size())},
      fingerprint_ + std::uint64_t(image.rows()));
}

template <Real T>
Image<T> PatchSource<T>::sample(Index count, Random& random, const PatchContrast& contrast) const {
  detail::validate(contrast);
  detail::require_within("count", count, 1, 1e6);
  Image<T> batch(count, patch_.row * patch_.col);
  const auto draw = [&] {
    const Image<T>& image = images_[std::size_t(random.below(std::ssize(images_)))];
    const Index top = random.below(image.rows() - patch_.row + 1);
    const Index left = random.below(image.cols() - patch_.col + 1);
    return std::pair(&image(top, left), image.cols());
  };
  auto next = draw();
  for (Index i = 0; i < count; ++i) {
    detail::copy_runs(next.first, next.second, &batch(i, 0), patch_.col, patch_.row, patch_.col);
    if (i + 1 < count) {
      next = draw();
      detail::fetch_runs(next.first, next.second, patch_.row, patch_.col);
    }
    auto patch = batch.row(i);
    patch -= patch.mean();
    patch *= T(detail::patch_gain(std::sqrt(patch.square().mean()), contrast));
  }
  return batch;
}

}  // namespace percept::inline PERCEPT_ABI
