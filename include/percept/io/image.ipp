// The definitions of image.hpp.
#pragma once

#include <percept/io/detail/decode.hpp>
#include <percept/io/detail/grey_levels.hpp>
#include <percept/io/image.hpp>

namespace percept::inline PERCEPT_ABI::detail {

template <Real T>
std::vector<io::Picture<T>> gather_pictures(Request request,
                                            const std::function<void(Request&)>& decode) {
  std::vector<io::Picture<T>> pictures;
  request.deliver = [&](const Raster& raster) {
    pictures.push_back(GreyLevels(raster, request.options).picture<T>());
  };
  decode(request);
  for (io::Picture<T>& picture : pictures) request.sign_picture(picture);
  return pictures;
}

template <Real T>
std::vector<io::Picture<T>> decode_pictures(std::string_view bytes, const io::ReadOptions& options,
                                            bool every_frame) {
  return gather_pictures<T>({options, {}, every_frame},
                            [&](Request& request) { decode_rasters(bytes, request); });
}

template <Real T>
std::vector<io::Picture<T>> array_pictures(const ArrayView& array, const io::ReadOptions& options,
                                           bool every_frame) {
  return gather_pictures<T>({options, {}, every_frame},
                            [&](Request& request) { decode_array(array, request); });
}

template <Number T>
std::string encode_numbers(const Image<T>& image, io::Format format,
                           const io::WriteOptions& options, const char* name) {
  if (format == io::Format::npy) return encode_npy(image.data(), {image.rows(), image.cols()});
  if (format == io::Format::csv) return encode_text(image, ',');
  if (format == io::Format::text) return encode_text(image, '\t');
  if (format == io::Format::mat)
    return encode_mat(image.data(), image.rows(), image.cols(), name, options.mat_7_3);
  Image<double> wide(image.rows(), image.cols());
  std::copy_n(image.data(), image.size(), wide.data());
  if (format == io::Format::tiff) return encode_tiff(wide);
  return format == io::Format::png ? encode_png(wide, options) : encode_pnm(wide, options);
}

template <Real T>
std::string encode_checked(const Image<T>& image, io::Format format,
                           const io::WriteOptions& options) {
  return encode_numbers(image, format, options, "image");
}

}  // namespace percept::inline PERCEPT_ABI::detail

namespace percept::inline PERCEPT_ABI::io {

[[gnu::cold]] PERCEPT_INLINE Format format_of(const Path& path) {
  const std::string extension = detail::lower_case(path.extension().string());
  static constexpr std::pair<std::string_view, Format> formats[]{
      {".png", Format::png}, {".pgm", Format::pgm}, {".tif", Format::tiff}, {".tiff", Format::tiff},
      {".npy", Format::npy}, {".csv", Format::csv}, {".txt", Format::text}, {".tsv", Format::text},
      {".mat", Format::mat}, {".ppm", Format::ppm}};
  for (const auto& [name, format] : formats) {
    if (extension == name) return format;
  }
  throw FileError(path, detail::concat("cannot write the format '", extension,
                                       "'; use .png, .pgm, .ppm, .tif, .npy, .mat, .csv or .txt"));
}

PERCEPT_INLINE Image<double> decode_image(std::string_view bytes, const ReadOptions& options) {
  return std::move(decode_picture(bytes, options).grey);
}

PERCEPT_INLINE std::string encode_mask(const Mask& mask, Format format) {
  if (mask.size() == 0) throw InvalidArgument("mask is empty");
  const auto [low, high] = std::minmax_element(mask.data(), mask.data() + mask.size());
  detail::require_within("a label", *low, 0, 65535);
  detail::require_within("a label", *high, 0, 65535);
  const bool wide = *high > 255;
  return detail::encode_numbers(mask, format, {wide ? 16 : 8, {0, wide ? 65535.0 : 255.0}}, "mask");
}

template <Real T>
std::string encode_volume(const Volume<T>& volume) {
  return detail::encode_npy(volume.values().data(),
                            {volume.channels(), volume.rows(), volume.cols()});
}

}  // namespace percept::inline PERCEPT_ABI::io
