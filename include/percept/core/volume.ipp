// The definitions of volume.hpp.
#pragma once

#include <percept/core/volume.hpp>
#include <percept/fast/runs.hpp>

namespace percept::inline PERCEPT_ABI::detail {

PERCEPT_INLINE void require_shape(const Shape& shape, const Shape& wanted) {
  if (shape == wanted) return;
  throw InvalidArgument(concat("field is ", shape.channels, " x ", shape.rows, " x ", shape.cols,
                               "; it must be ", wanted.channels, " x ", wanted.rows, " x ",
                               wanted.cols));
}

template <Real T>
Image<T> sum_channels(const Volume<T>& field, T scale) {
  Image<T> image(field.rows(), field.cols());
  parallel_chunks(image.size(), 4096, [&](Index first, Index length) {
    T* const sum = image.data() + first;
    std::fill_n(sum, length, T(0));
    for (Index k = 0; k < field.channels(); ++k)
      add_scaled(field.plane(k).data() + first, T(1), sum, length);
    affine(sum, scale, T(0), sum, length);
  });
  return image;
}

template <Real T>
Volume<T> repeat_channels(const Image<T>& image, Index channels, T scale) {
  require_finite("weights", image);
  Volume<T> field(Shape{channels, image.rows(), image.cols()});
  parallel_for(channels, [&](Index k) {
    affine(image.data(), scale, T(0), field.plane(k).data(), image.size());
  });
  return field;
}

template <Real T>
void add_volume(const Volume<T>& in, T scale, Volume<T>& out) {
  parallel_chunks(in.values().size(), 1 << 16, [&](Index first, Index length) {
    add_scaled(in.values().data() + first, scale, out.values().data() + first, length);
  });
}

}  // namespace percept::inline PERCEPT_ABI::detail

namespace percept::inline PERCEPT_ABI {

template <Real T>
Volume<T>::Volume(Shape shape) : shape_(shape) {
  detail::require_at_least("channels", shape.channels, 1);
  detail::require_size(shape.rows, shape.cols);
  detail::require_within("the number of elements", double(shape.channels) * double(shape.pixels()),
                         1, 1e15);
  T* const data = values_.reserve(shape.channels * shape.pixels());
  // Threads that first touched one huge page together would each clear it.
  detail::parallel_chunks(shape.channels * shape.pixels(), Index(detail::huge_page / sizeof(T)),
                          [data](Index first, Index /*count*/) { data[first] = 0; });
}

}  // namespace percept::inline PERCEPT_ABI
