// The formats of a movie. Each appends a frame at a time, and mends its header at the end.
#pragma once

#include <percept/io/detail/decode.hpp>

namespace percept::inline PERCEPT_ABI::detail {

class MovieFormat {
 public:
  virtual ~MovieFormat() = default;

  Index channels = 1;  ///< With 3, a frame is interleaved(), and so has three times the columns.

  /// The start of a file of `frames`. Its length does not depend on their number.
  virtual std::string header(Pixel size, Index frames) const = 0;
  /// The bytes of frame `number`, which start `offset` bytes into the file.
  virtual std::string frame(const Image<double>& image, const io::Range& range, Index number,
                            Index offset) = 0;
  virtual std::string trailer() { return {}; }
  virtual bool is_animation() const { return false; }
};

class NpyMovie : public MovieFormat {
  std::string header(Pixel size, Index frames) const override {
    return channels == 1 ? npy_header<double>({frames, size.row, size.col}, 128)
                         : npy_header<double>({frames, size.row, size.col, channels}, 128);
  }
  std::string frame(const Image<double>& image, const io::Range& /*range*/, Index /*number*/,
                    Index /*offset*/) override {
    return {reinterpret_cast<const char*>(image.data()),
            std::size_t(image.size()) * sizeof(double)};
  }
};

class MatMovie : public MovieFormat {
  std::string header(Pixel size, Index frames) const override {
    return channels == 1
               ? mat5_start("image", mat_classes[0], {size.row, size.col, frames})
               : mat5_start("image", mat_classes[0], {size.row, size.col, channels, frames});
  }
  std::string frame(const Image<double>& image, const io::Range& /*range*/, Index /*number*/,
                    Index offset) override {
    if (std::size_t(offset + 8 * image.size()) > most_mat5_bytes)
      malformed("a MAT file of frames holds 2 GB at most; write a .npy");
    return by_columns(image.data(), image.rows(), image.cols() / channels, channels);
  }
};

/// A page's directory follows its pixels, and ends in where the next directory is. libtiff cannot
/// write one without reading the file back.
class TiffMovie : public MovieFormat {
  static constexpr bool big = std::endian::native == std::endian::big;

  std::string header(Pixel /*size*/, Index /*frames*/) const override {
    return {big ? "MM\0*" : "II*\0", 4};
  }

  std::string frame(const Image<double>& image, const io::Range& /*range*/, Index /*number*/,
                    Index offset) override {
    const Image<float> values = single_precision(image);
    const Index bytes = 4 * values.size();
    if (offset + bytes >= 4'000'000'000) malformed("a TIFF holds 4 GB at most; write a .npy");
    std::string out;
    const auto put = [&](Index value, int size) {
      store_bytes(out, std::uint64_t(value), size, big);
    };
    // Two tags have a value for each channel. Three do not fit in a tag, and so follow the pixels.
    const Index lists = offset + 4 + bytes;
    put(channels == 1 ? lists : lists + 12, 4);
    out.append(reinterpret_cast<const char*>(values.data()), std::size_t(bytes));
    for (Index i = 0; channels == 3 && i < 6; ++i) put(i < 3 ? 32 : SAMPLEFORMAT_IEEEFP, 2);
    const std::array<Index, 3> tags[]{
        {TIFFTAG_IMAGEWIDTH, 4, values.cols() / channels},
        {TIFFTAG_IMAGELENGTH, 4, values.rows()},
        {TIFFTAG_BITSPERSAMPLE, 2, 32},
        {TIFFTAG_COMPRESSION, 2, COMPRESSION_NONE},
        {TIFFTAG_PHOTOMETRIC, 2, channels == 3 ? PHOTOMETRIC_RGB : PHOTOMETRIC_MINISBLACK},
        {TIFFTAG_STRIPOFFSETS, 4, offset + 4},
        {TIFFTAG_SAMPLESPERPIXEL, 2, channels},
        {TIFFTAG_ROWSPERSTRIP, 4, values.rows()},
        {TIFFTAG_STRIPBYTECOUNTS, 4, bytes},
        {TIFFTAG_SAMPLEFORMAT, 2, SAMPLEFORMAT_IEEEFP}};
    put(std::ssize(tags), 2);
    for (const auto& [tag, size, value] : tags) {
      put(tag, 2);
      put(size == 2 ? TIFF_SHORT : TIFF_LONG, 2);
      const bool listed =
          channels == 3 && (tag == TIFFTAG_BITSPERSAMPLE || tag == TIFFTAG_SAMPLEFORMAT);
      put(listed ? 3 : 1, 4);
      if (listed) {
        put(tag == TIFFTAG_BITSPERSAMPLE ? lists : lists + 6, 4);
        continue;
      }
      put(value, int(size));
      put(0, 4 - int(size));
    }
    return out;
  }

  std::string trailer() override { return {"\0\0\0\0", 4}; }
};

/// libpng compresses each frame as a file of its own, whose data go into APNG's chunks.
class PngMovie : public MovieFormat {
 public:
  PngMovie(double fps, int depth) : fps_(fps), depth_(depth) {}

 private:
  static std::string numbers(std::initializer_list<Index> values, int size = 4) {
    std::string out;
    for (const Index value : values) store_bytes(out, std::uint64_t(value), size, true);
    return out;
  }

  std::string header(Pixel size, Index frames) const override {
    return "\x89PNG\r\n\x1A\n" +
           png_chunk(
               "IHDR" + numbers({size.col, size.row}) +
               numbers({depth_, channels == 3 ? PNG_COLOR_TYPE_RGB : PNG_COLOR_TYPE_GRAY, 0, 0, 0},
                       1)) +
           png_chunk("acTL" + numbers({frames, 0}));
  }

  std::string frame(const Image<double>& image, const io::Range& range, Index number,
                    Index /*offset*/) override {
    const Index ticks = fps_ < 60 ? 1000 : 60;  // A frame lasts ticks / (fps ticks) seconds.
    std::string out =
        png_chunk("fcTL" + numbers({sequence_++, image.cols() / channels, image.rows(), 0, 0}) +
                  numbers({ticks, std::lround(fps_ * double(ticks)), 0}, 2));
    const std::string still = encode_png(image, {depth_, range}, channels);
    std::string data = number == 0 ? "IDAT" : "fdAT" + numbers({sequence_++});
    append_png_data(std::string_view(still).substr(8), data);
    return out + png_chunk(data);
  }

  std::string trailer() override { return png_chunk("IEND"); }
  bool is_animation() const override { return true; }

  double fps_;
  int depth_;
  Index sequence_ = 0;
};

#ifdef PERCEPT_WITH_GIF

class GifMovie : public MovieFormat {
 public:
  explicit GifMovie(double fps) : delay_(int(std::max(std::lround(100 / fps), 2L))) {
    const auto keep = [](GifFileType* file, const GifByteType* bytes, int count) {
      try {
        static_cast<std::string*>(file->UserData)
            ->append(reinterpret_cast<const char*>(bytes), std::size_t(count));
      } catch (const std::bad_alloc&) {
        return 0;
      }
      return count;
    };
    gif_ = EGifOpen(&written_, keep, nullptr);
    if (gif_ == nullptr) throw std::bad_alloc();
  }
  GifMovie(const GifMovie&) = delete;
  GifMovie& operator=(const GifMovie&) = delete;
  ~GifMovie() override { EGifCloseFile(gif_, nullptr); }

 private:
  std::string header(Pixel /*size*/, Index /*frames*/) const override { return {}; }

  std::string frame(const Image<double>& image, const io::Range& range, Index number,
                    Index /*offset*/) override {
    if (channels == 3) malformed("a GIF holds only 256 colours; write frames in colour as .png");
    if (std::max(image.rows(), image.cols()) > 65535)
      malformed("a GIF is at most 65535 pixels a side");
    const auto rows = int(image.rows());
    const auto cols = int(image.cols());
    if (number == 0) begin(rows, cols);
    const GraphicsControlBlock control{DISPOSE_DO_NOT, false, delay_, NO_TRANSPARENT_COLOR};
    GifByteType block[4];
    check(EGifPutExtension(gif_, GRAPHICS_EXT_FUNC_CODE, int(EGifGCBToExtension(&control, block)),
                           block));
    check(EGifPutImageDesc(gif_, 0, 0, cols, rows, false, nullptr));
    std::string greys = quantise(image, {8, range});
    for (Index at = 0; at < image.size(); at += cols)
      check(EGifPutLine(gif_, reinterpret_cast<GifPixelType*>(greys.data()) + at, cols));
    return std::exchange(written_, {});
  }

  void begin(int rows, int cols) {
    GifColorType greys[256];
    for (int i = 0; i < 256; ++i) greys[i] = {GifByteType(i), GifByteType(i), GifByteType(i)};
    const ColorMapObject palette{256, 8, false, greys};
    EGifSetGifVersion(gif_, true);
    check(EGifPutScreenDesc(gif_, cols, rows, 8, 0, &palette));
    check(EGifPutExtensionLeader(gif_, APPLICATION_EXT_FUNC_CODE));
    check(EGifPutExtensionBlock(gif_, 11, "NETSCAPE2.0"));
    check(EGifPutExtensionBlock(gif_, 3, "\1\0\0"));  // It repeats for ever.
    check(EGifPutExtensionTrailer(gif_));
  }

  void check(int status) const {
    if (status != GIF_OK) malformed("cannot write the GIF: ", GifErrorString(gif_->Error));
  }

  std::string trailer() override { return ";"; }
  bool is_animation() const override { return true; }

  int delay_;  ///< In hundredths of a second. Browsers slow a shorter one than 2.
  std::string written_;
  GifFileType* gif_;
};

#endif

}  // namespace percept::inline PERCEPT_ABI::detail
