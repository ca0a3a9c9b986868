// The definitions of colour.hpp.
#pragma once

#include <percept/io/colour.hpp>
#include <percept/io/detail/decode.hpp>

namespace percept::inline PERCEPT_ABI::detail {

PERCEPT_INLINE Image<double> picture_samples(const ColourImage<double>& image,
                                             const io::Range& range, bool linear) {
  validate(range);
  const Image<double> light = (interleaved(image) - range.black) / (range.white - range.black);
  return linear ? light : linear_to_srgb(light);
}

template <Real T>
std::string encode_colours(const ColourImage<T>& image, io::Format format,
                           const io::WriteOptions& options) {
  require_colours("image", image);
  if (!io::holds_colour(format))
    throw InvalidArgument("that format holds no colour; use .png, .ppm, .tif, .npy or .mat");
  if (format == io::Format::npy)
    return encode_npy(interleaved(image).data(), {image.rows(), image.cols(), Index{3}});
  if (format == io::Format::mat)
    return encode_mat(interleaved(image).data(), image.rows(), image.cols(), "image",
                      options.mat_7_3, 3);
  const ColourImage<double> wide = image.template cast<double>();
  if (format == io::Format::tiff) return encode_tiff(interleaved(wide), 3);
  const Image<double> samples = picture_samples(wide, options.range, options.linear);
  return format == io::Format::png ? encode_png(samples, {options.depth}, 3)
                                   : encode_pnm(samples, {options.depth}, 3);
}

}  // namespace percept::inline PERCEPT_ABI::detail
