// BMP of Windows and OS/2: indexed, run-length coded, or with a bit field for each colour.
#pragma once

#include <percept/io/detail/raster.hpp>

namespace percept::inline PERCEPT_ABI::detail {

class Bitmap {
 public:
  explicit Bitmap(std::string_view bytes) : bytes_(bytes), header_(number(14, 4)) {
    const bool oldest = header_ == 12;
    if (!oldest && header_ < 40) malformed("bad BMP: the header is damaged");
    const Index height = oldest ? number(20, 2) : std::int32_t(number(22, 4));
    cols_ = oldest ? number(18, 2) : std::int32_t(number(18, 4));
    rows_ = std::abs(height);
    bottom_up_ = height > 0;
    bits_ = number(oldest ? 24 : 28, 2);
    coding_ = oldest ? plain : number(30, 4);
    start_ = number(10, 4);
    if (start_ < 14 + header_) malformed("bad BMP: the header is damaged");
    // OS/2, whose later header has 64 bytes, gives the code of bit fields another meaning.
    const bool fielded = (coding_ == fields || coding_ == alpha_fields) && header_ != 64;
    const bool known = bits_ == 16 || bits_ == 32 ? coding_ == plain || fielded
                       : coding_ == plain         ? bits_ == 24 || (bits_ > 0 && 8 % bits_ == 0)
                                                  : run_length();
    if (!known) {
      malformed("this kind of BMP is not supported (", bits_, " bits, compression ", coding_,
                "); save it as PNG");
    }
  }

  Raster read(const io::ReadOptions& options) const {
    require_image_size(rows_, cols_, options);
    if (!run_length()) number(line_start(rows_ - 1) + (cols_ * bits_ + 7) / 8 - 1, 1);
    return bits_ <= 8 ? read_indices(options) : read_colours(options);
  }

 private:
  static constexpr Index plain = 0, runs_of_8 = 1, runs_of_4 = 2, fields = 3, alpha_fields = 6;

  Index number(Index at, Index size) const {
    if (at + size > std::ssize(bytes_)) malformed("bad BMP: the file is truncated");
    return Index(load_bytes(bytes_.data() + at, size, false));
  }

  bool run_length() const {
    return (coding_ == runs_of_8 && bits_ == 8) || (coding_ == runs_of_4 && bits_ == 4);
  }
  Index line_start(Index line) const { return start_ + line * ((cols_ * bits_ + 31) / 32 * 4); }
  Index row_of(Index line) const { return bottom_up_ ? rows_ - 1 - line : line; }

  /// Index number `i` of those that are packed from `at` on.
  std::uint8_t index(Index at, Index i) const {
    const Index byte = number(at + i * bits_ / 8, 1);
    return std::uint8_t(byte >> (8 - bits_ - i * bits_ % 8) & ((1 << bits_) - 1));
  }

  Raster read_indices(const io::ReadOptions& options) const {
    Raster raster = Raster::blank(rows_, cols_, 1, {}, options);
    const Index entry = header_ == 12 ? 3 : 4;
    const Index stated = header_ == 12 ? 0 : number(46, 4);
    const Index count =
        std::min({stated > 0 ? stated : 256, Index{1} << bits_, (start_ - 14 - header_) / entry});
    if (count == 0) malformed("bad BMP: it has no palette");
    for (Index at = 14 + header_; std::ssize(raster.palette) < count; at += entry) {
      raster.palette.push_back(
          {double(number(at + 2, 1)), double(number(at + 1, 1)), double(number(at, 1)), 255});
    }
    if (run_length()) read_runs(raster);
    for (Index line = 0; !run_length() && line < rows_; ++line) {
      for (Index col = 0; col < cols_; ++col)
        raster.line(row_of(line))[col] = index(line_start(line), col);
    }
    return raster;
  }

  /// Pixels that the runs pass over have index 0. Some programs code a line's padding too.
  void read_runs(const Raster& raster) const {
    std::fill_n(raster.line(0), rows_ * cols_, 0);
    Index line = 0;
    Index col = 0;
    const auto put = [&](std::uint8_t value) {
      if (col >= cols_ + 8) malformed("bad BMP: it is damaged, for a run passes its line's end");
      if (col < cols_) raster.line(row_of(line))[col] = value;
      ++col;
    };
    for (Index at = start_; line < rows_ && (line < rows_ - 1 || col < cols_);) {
      const Index count = number(at, 1);
      const Index code = number(at + 1, 1);
      at += 2;
      if (count > 0) {
        for (Index i = 0; i < count; ++i) put(index(at - 1, i % (8 / bits_)));
      } else if (code == 0) {
        ++line;
        col = 0;
      } else if (code == 1) {
        return;
      } else if (code == 2) {
        col += number(at, 1);
        line += number(at + 1, 1);
        at += 2;
      } else {
        for (Index i = 0; i < code; ++i) put(index(at, i));
        at += (code * bits_ + 15) / 16 * 2;
      }
    }
  }

  /// Of red, green, blue and alpha.
  std::array<Index, 4> bit_fields() const {
    if (coding_ != plain) {
      const bool alpha = header_ >= 56 || coding_ == alpha_fields;
      return {number(54, 4), number(58, 4), number(62, 4), alpha ? number(66, 4) : 0};
    }
    if (bits_ == 16) return {0x7C00, 0x3E0, 0x1F, 0};
    return {0xFF0000, 0xFF00, 0xFF, bits_ == 32 ? Index{0xFF} << 24 : 0};
  }

  Raster read_colours(const io::ReadOptions& options) const {
    const std::array<Index, 4> masks = bit_fields();
    if (masks[0] == 0 || masks[1] == 0 || masks[2] == 0)
      malformed("bad BMP: the header is damaged");
    const bool deep = std::popcount(std::uint64_t(masks[1])) > 8;
    const Index white = deep ? 65535 : 255;
    Raster raster =
        Raster::blank(rows_, cols_, masks[3] != 0 ? 4 : 3, {'u', deep ? 2 : 1}, options);
    bool any_alpha = false;
    for (Index line = 0; line < rows_; ++line) {
      for (Index col = 0; col < cols_; ++col) {
        const Index pixel = number(line_start(line) + col * bits_ / 8, bits_ / 8);
        any_alpha = any_alpha || (pixel & masks[3]) != 0;
        for (Index c = 0; c < raster.channels; ++c) {
          const Index mask = masks[std::size_t(c)];
          const double level = double((pixel & mask) * white) / double(mask) + 0.5;
          if (deep) raster.set(row_of(line), col, c, std::uint16_t(level));
          if (!deep) raster.set(row_of(line), col, c, std::uint8_t(level));
        }
      }
    }
    if (!any_alpha) raster.channels = 3;  // Most programs leave the fourth byte at 0.
    return raster;
  }

  std::string_view bytes_;
  Index header_;
  Index rows_ = 0, cols_ = 0, bits_ = 0, coding_ = plain, start_ = 0;
  bool bottom_up_ = true;
};

}  // namespace percept::inline PERCEPT_ABI::detail
