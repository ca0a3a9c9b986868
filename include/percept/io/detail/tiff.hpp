// TIFF, through libtiff: strips or tiles, interleaved or planar, in any compression it knows.
#pragma once

#include <tiffio.h>

#include <cstdarg>
#include <percept/io/detail/c_library.hpp>

namespace percept::detail {

/// A TIFF held in memory, for reading ("r") or writing ("w").
class TiffFile {
 public:
  TiffFile(std::string_view bytes, const char* mode) : bytes_(bytes) {
    const auto close = [](thandle_t) { return 0; };
    const auto size = [](thandle_t self) { return toff_t(of(self).bytes_.size()); };
#if TIFFLIB_VERSION >= 20221213
    TIFFOpenOptions* const options = TIFFOpenOptionsAlloc();
    TIFFOpenOptionsSetErrorHandlerExtR(options, remember, this);
    TIFFOpenOptionsSetWarningHandlerExtR(
        options, [](TIFF*, void*, const char*, const char*, va_list) { return 1; }, nullptr);
    tiff_ = TIFFClientOpenExt("", mode, this, read, write, seek, close, size, nullptr, nullptr,
                              options);
    TIFFOpenOptionsFree(options);
#else  // Before 4.5 the handlers, which print, are global.
    TIFFSetErrorHandler(nullptr);
    TIFFSetWarningHandler(nullptr);
    tiff_ = TIFFClientOpen("", mode, this, read, write, seek, close, size, nullptr, nullptr);
#endif
    check(tiff_ != nullptr);
  }
  TiffFile(const TiffFile&) = delete;
  TiffFile& operator=(const TiffFile&) = delete;
  ~TiffFile() { TIFFClose(tiff_); }

  TIFF* get() const { return tiff_; }
  const std::string& written() const { return written_; }

  void check(bool ok) const {
    if (!ok) malformed("bad TIFF, truncated or damaged: ", message_.data());
  }

  template <std::unsigned_integral T>
  T field(std::uint32_t tag, T otherwise = 0) const {
    TIFFGetFieldDefaulted(tiff_, tag, &otherwise);
    return otherwise;
  }

 private:
  static TiffFile& of(thandle_t self) { return *static_cast<TiffFile*>(self); }

  [[gnu::format(printf, 4, 0)]] static int remember(TIFF* /*tiff*/, void* self,
                                                    const char* /*module*/, const char* format,
                                                    va_list arguments) {
    std::vsnprintf(of(self).message_.data(), of(self).message_.size(), format, arguments);
    return 1;
  }

  static tmsize_t read(thandle_t handle, void* out, tmsize_t count) {
    TiffFile& self = of(handle);
    if (self.position_ >= self.bytes_.size()) return 0;
    const auto taken =
        self.bytes_.copy(static_cast<char*>(out), std::size_t(count), self.position_);
    self.position_ += taken;
    return tmsize_t(taken);
  }

  static tmsize_t write(thandle_t handle, void* in, tmsize_t count) {
    TiffFile& self = of(handle);
    self.written_.resize(std::max(self.written_.size(), self.position_ + std::size_t(count)));
    std::memcpy(&self.written_[self.position_], in, std::size_t(count));
    self.position_ += std::size_t(count);
    self.bytes_ = self.written_;
    return count;
  }

  static toff_t seek(thandle_t handle, toff_t offset, int from) {
    TiffFile& self = of(handle);
    const std::size_t base = from == SEEK_END ? self.bytes_.size() : self.position_;
    return self.position_ = offset + (from == SEEK_SET ? 0 : base);
  }

  std::string_view bytes_;
  std::string written_;
  std::size_t position_ = 0;
  std::array<char, 256> message_{};
  TIFF* tiff_ = nullptr;
};

/// What the samples of a TIFF mean.
struct TiffPixels {
  Index bits, samples, colours;
  std::uint16_t photometric;
  SampleType type;
  std::uint16_t alpha = EXTRASAMPLE_UNSPECIFIED;
  std::array<std::uint16_t*, 3> palette{};

  explicit TiffPixels(const TiffFile& file)
      : bits(file.field<std::uint16_t>(TIFFTAG_BITSPERSAMPLE)),
        samples(file.field<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL)),
        photometric(file.field<std::uint16_t>(TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISBLACK)) {
    if (photometric == PHOTOMETRIC_YCBCR &&
        file.field<std::uint16_t>(TIFFTAG_COMPRESSION) == COMPRESSION_JPEG) {
      TIFFSetField(file.get(), TIFFTAG_JPEGCOLORMODE, JPEGCOLORMODE_RGB);
      photometric = PHOTOMETRIC_RGB;
    }
    const auto format = file.field<std::uint16_t>(TIFFTAG_SAMPLEFORMAT);
    type = {format <= 4 ? "uuifu"[format] : '?', bits / 8, std::endian::native == std::endian::big};
    colours = photometric == PHOTOMETRIC_RGB ? 3 : 1;
    const bool readable = packed() ? type.kind == 'u' && bits > 0 && bits < 16 : type.supported();
    if (!readable || photometric > PHOTOMETRIC_PALETTE || samples < colours ||
        samples > colours + 1) {
      malformed("this kind of TIFF is not supported (", samples, " samples of ", bits,
                " bits, format ", format, ", photometric ", photometric,
                "); save it as grey or RGB");
    }
    std::uint16_t extras = 0;
    std::uint16_t* kinds = nullptr;
    if (TIFFGetField(file.get(), TIFFTAG_EXTRASAMPLES, &extras, &kinds) != 0 && extras > 0)
      alpha = *kinds;
    if (photometric == PHOTOMETRIC_PALETTE) {
      file.check(bits <= 16 && type.kind == 'u' && samples == 1 &&
                 TIFFGetField(file.get(), TIFFTAG_COLORMAP, palette.data(), &palette[1],
                              &palette[2]) != 0);
    }
  }

  bool packed() const { return bits % 8 != 0; }
  bool indexed() const { return photometric == PHOTOMETRIC_PALETTE; }
  bool transparent() const { return samples > colours && alpha != EXTRASAMPLE_UNSPECIFIED; }
  Index channels() const { return indexed() ? 3 : colours + (transparent() ? 1 : 0); }
  double full_scale() const {
    if (indexed()) return 65535;
    return packed() ? double((1 << bits) - 1) : type.full_scale();
  }

  double load(const unsigned char* line, Index sample) const {
    if (!packed()) return type.load(line + sample * type.size);
    int value = 0;
    for (Index bit = sample * bits; bit < (sample + 1) * bits; ++bit) {
      value = value << 1 | (line[bit / 8] >> (7 - bit % 8) & 1);
    }
    return value;
  }

  Raster::Samples interpret(Raster::Samples s) const {
    if (indexed()) {
      const auto i = std::size_t(s[0]);
      return {double(palette[0][i]), double(palette[1][i]), double(palette[2][i])};
    }
    const double opacity = s[std::size_t(colours)] / full_scale();
    if (transparent() && alpha == EXTRASAMPLE_ASSOCALPHA && opacity > 0) {
      for (Index i = 0; i < colours; ++i) s[std::size_t(i)] /= opacity;
    }
    if (photometric == PHOTOMETRIC_MINISWHITE && type.kind != 'f') s[0] = full_scale() - s[0];
    return s;
  }
};

inline Image<double> decode_tiff(std::string_view bytes, const io::ReadOptions& options) {
  const TiffFile file(bytes, "r");
  TIFF* const tiff = file.get();
  const Index rows = file.field<std::uint32_t>(TIFFTAG_IMAGELENGTH);
  const Index cols = file.field<std::uint32_t>(TIFFTAG_IMAGEWIDTH);
  const TiffPixels pixels(file);
  Raster raster(rows, cols, pixels.channels(), pixels.full_scale(), options);

  const bool tiled = TIFFIsTiled(tiff) != 0;
  const Index height = tiled
                           ? file.field<std::uint32_t>(TIFFTAG_TILELENGTH)
                           : std::min<Index>(file.field<std::uint32_t>(TIFFTAG_ROWSPERSTRIP), rows);
  const Index width = tiled ? file.field<std::uint32_t>(TIFFTAG_TILEWIDTH) : cols;
  require_image_size(height, width, options);
  const bool planar = file.field<std::uint16_t>(TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE;
  const Index stride = (width * (planar ? 1 : pixels.samples) * pixels.bits + 7) / 8;
  Image<unsigned char> block(planar ? pixels.samples : 1, height * stride);

  for (Index top = 0; top < rows; top += height) {
    for (Index left = 0; left < cols; left += width) {
      const Index lines = std::min(height, rows - top);
      for (Index plane = 0; plane < block.rows(); ++plane) {
        const auto y = std::uint32_t(top);
        const auto p = std::uint16_t(plane);
        const tmsize_t size =
            tiled ? TIFFReadEncodedTile(tiff, TIFFComputeTile(tiff, std::uint32_t(left), y, 0, p),
                                        &block(plane, 0), block.cols())
                  : TIFFReadEncodedStrip(tiff, TIFFComputeStrip(tiff, y, p), &block(plane, 0),
                                         block.cols());
        file.check(size >= lines * stride);
      }
      for (Index y = 0; y < lines; ++y) {
        for (Index x = 0; x < std::min(width, cols - left); ++x) {
          Raster::Samples samples{};
          for (Index i = 0; i < pixels.samples; ++i) {
            samples[std::size_t(i)] =
                planar ? pixels.load(&block(i, y * stride), x)
                       : pixels.load(&block(0, y * stride), x * pixels.samples + i);
          }
          raster.set(top + y, left + x, pixels.interpret(samples));
        }
      }
    }
  }
  const int orientation = file.field<std::uint16_t>(TIFFTAG_ORIENTATION);
  if (TIFFReadDirectory(tiff) != 0 &&
      (file.field<std::uint32_t>(TIFFTAG_SUBFILETYPE) & FILETYPE_REDUCEDIMAGE) == 0) {
    malformed("the TIFF is a stack of several images; save the one you want by itself");
  }
  return raster.take(orientation);
}

inline std::string encode_tiff(const Image<double>& image) {
  Image<float> values = image.cast<float>();
  require_finite("the image, in single precision,", values);
  const TiffFile file({}, "w");
  const auto set = [&](std::uint32_t tag, Index value) {
    file.check(TIFFSetField(file.get(), tag, std::uint32_t(value)) != 0);
  };
  set(TIFFTAG_IMAGELENGTH, values.rows());
  set(TIFFTAG_IMAGEWIDTH, values.cols());
  set(TIFFTAG_BITSPERSAMPLE, 32);
  set(TIFFTAG_SAMPLESPERPIXEL, 1);
  set(TIFFTAG_SAMPLEFORMAT, SAMPLEFORMAT_IEEEFP);
  set(TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISBLACK);
  set(TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG);
  set(TIFFTAG_ROWSPERSTRIP, 16);
  for (Index row = 0; row < values.rows(); ++row) {
    file.check(TIFFWriteScanline(file.get(), &values(row, 0), std::uint32_t(row), 0) > 0);
  }
  file.check(TIFFFlush(file.get()) != 0);
  return file.written();
}

}  // namespace percept::detail
