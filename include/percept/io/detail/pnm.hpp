// PBM, PGM and PPM, plain or binary.
#pragma once

#include <percept/io/detail/raster.hpp>

namespace percept::inline PERCEPT_ABI::detail {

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

/// Drops what parts a binary header from its `size` bytes of samples. That is one white-space
/// character, but comments may come before or after it, and Windows programs write two.
inline void skip_to_pnm_samples(std::string_view& rest, std::size_t size) {
  const auto fits = [&](std::size_t start) {
    return start + size == rest.size() ||
           (start + size < rest.size() && is_pnm(rest.substr(start + size)));
  };
  const auto past_comments = [&](std::size_t at) {
    while (at < rest.size() && rest[at] == '#') at = std::min(rest.find('\n', at), rest.size()) + 1;
    return at;
  };
  const std::size_t usual = past_comments(0) + 1;
  std::size_t start = usual;
  const std::size_t blanks = std::min(rest.find_first_not_of(" \t\r"), rest.size());
  const std::size_t next_line =
      past_comments(rest.substr(blanks).starts_with('\n') ? blanks + 1 : blanks);
  if (!fits(usual) && fits(next_line)) start = next_line;
  if (start + size > rest.size()) malformed("bad PNM: the file is truncated");
  rest.remove_prefix(start);
}

/// Takes one image from the front of `bytes`.
inline Raster take_pnm(std::string_view& bytes, const io::ReadOptions& options) {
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
  if (binary) skip_to_pnm_samples(bytes, std::size_t(rows * stride));

  const auto next = [&](Index row, Index sample) {
    if (!binary) return pnm_number(bytes, bitmap ? 1 : 18);
    const char* const line = bytes.data() + row * stride;
    if (bitmap) return Index(line[sample / 8] >> (7 - sample % 8) & 1);
    return Index(load_bytes(line + sample * size, size, true));
  };
  Raster raster = Raster::blank(rows, cols, channels, {'u', 2}, options);
  raster.full_scale = double(white);
  for (Index row = 0; row < rows; ++row) {
    for (Index i = 0; i < cols * channels; ++i) {
      const Index value = next(row, i);
      if (value > white) malformed("bad PNM: the sample ", value, " exceeds the maximum ", white);
      raster.set(row, 0, i, std::uint16_t(bitmap ? 1 - value : value));
    }
  }
  if (binary) bytes.remove_prefix(std::size_t(rows * stride));
  return raster;
}

inline void decode_pnm(std::string_view bytes, Request& request) {
  std::vector<Raster> images;
  do {
    images.push_back(take_pnm(bytes, request.options));
    bytes.remove_prefix(std::min(bytes.find_first_not_of(" \t\r\n"), bytes.size()));
  } while (is_pnm(bytes));
  if (!bytes.empty() && bytes[0] != '#')
    request.warn({codes::maybe_damaged,
                  concat(bytes.size(), " bytes follow the image, so its header may be wrong")});
  const auto [first, end] = request.frames(std::ssize(images));
  for (Index i = first; i < end; ++i) request.deliver(images[std::size_t(i)]);
}

}  // namespace percept::inline PERCEPT_ABI::detail
