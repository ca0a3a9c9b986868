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
Image<T> PatchSource<T>::sample(Index count, Random& random) const {
  detail::require_within("count", count, 1, 1e6);
  Image<T> batch(count, patch_.row * patch_.col);
  for (Index i = 0; i < count; ++i) {
    const Image<T>& image = images_[std::size_t(random.below(std::ssize(images_)))];
    const Index top = random.below(image.rows() - patch_.row + 1);
    const Index left = random.below(image.cols() - patch_.col + 1);
    for (Index y = 0; y < patch_.row; ++y)
      std::copy_n(&image(top + y, left), patch_.col, &batch(i, y * patch_.col));
    auto patch = batch.row(i);
    patch -= patch.mean();
    patch *= T(detail::patch_gain(std::sqrt(patch.square().mean())));
  }
  return batch;
}

}  // namespace percept::inline PERCEPT_ABI
