// PBM, PGM and PPM, plain or binary.
#pragma once

#include <percept/io/detail/raster.hpp>

namespace percept::detail {

inline bool is_pnm(std::string_view bytes) {
  return bytes.size() > 2 && bytes[0] == 'P' && bytes[1] >= '1' && bytes[1] <= '6' &&
         std::string_view(" \t\r\n#").find(bytes[2]) != std::string_view::npos;
}

/// Takes the next number, of at most `digits` digits, past white space and comments.
inline Index pnm_number(std::string_view& rest, std::size_t digits = 18) {
  while (true) {
    rest.remove_prefix(std::min(rest.find_first_not_of(" \t\r\n\v\f"), rest.size()));
    if (!rest.starts_with('#')) break;
    rest.remove_prefix(std::min(rest.find_first_of("\r\n"), rest.size()));
  }
  if (rest.empty()) malformed("bad PNM: the file is truncated");
  const std::size_t length = std::min({rest.find_first_not_of("0123456789"), rest.size(), digits});
  const auto number = parse_number<Index>(rest.substr(0, length));
  if (!number) malformed("bad PNM: expected a whole number");
  rest.remove_prefix(length);
  return *number;
}

inline Image<double> decode_pnm(std::string_view bytes, const io::ReadOptions& options) {
  const int kind = bytes[1] - '1';
  const bool binary = kind >= 3;
  const bool bitmap = kind % 3 == 0;
  const Index channels = kind % 3 == 2 ? 3 : 1;
  bytes.remove_prefix(2);
  const Index cols = pnm_number(bytes);
  const Index rows = pnm_number(bytes);
  const Index white = bitmap ? 1 : pnm_number(bytes);
  if (white < 1 || white > 65535) malformed("bad PNM: the maximum is ", white, ", not 1 to 65535");
  require_image_size(rows, cols, options);
  const Index size = binary && white > 255 ? 2 : 1;
  const Index stride = binary && bitmap ? (cols + 7) / 8 : cols * channels * size;
  if (std::ssize(bytes) <= rows * stride) malformed("bad PNM: the file is truncated");
  // One white-space character ends the header, but some Windows programs write two.
  if (binary)
    bytes.remove_prefix(bytes.starts_with("\r\n") && std::ssize(bytes) == rows * stride + 2 ? 2
                                                                                            : 1);

  const auto next = [&](Index row, Index sample) {
    if (!binary) return pnm_number(bytes, bitmap ? 1 : 18);
    const char* const line = bytes.data() + row * stride;
    if (bitmap) return Index(line[sample / 8] >> (7 - sample % 8) & 1);
    return Index(load_bytes(line + sample * size, size, true));
  };
  Raster raster(rows, cols, channels, double(white), options);
  for (Index row = 0; row < rows; ++row) {
    for (Index col = 0; col < cols; ++col) {
      Raster::Samples samples{};
      for (Index i = 0; i < channels; ++i) {
        const Index value = next(row, col * channels + i);
        if (value > white) malformed("bad PNM: the sample ", value, " exceeds the maximum ", white);
        samples[std::size_t(i)] = double(bitmap ? 1 - value : value);
      }
      raster.set(row, col, samples);
    }
  }
  return raster.take();
}

inline std::string encode_pgm(const Image<double>& image, const io::WriteOptions& options) {
  const std::string samples = quantise(image, options);
  return concat("P5\n", image.cols(), " ", image.rows(), "\n", (1 << options.depth) - 1, "\n",
                samples);
}

}  // namespace percept::detail
