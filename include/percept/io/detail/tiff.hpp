// Reading TIFF, through libtiff: strips or tiles, interleaved or planar, in any compression it
// knows.
#pragma once

#include <percept/io/detail/raster.hpp>
#include <percept/io/detail/tiff_file.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// The page that libtiff has open.
class TiffPage {
 public:
  explicit TiffPage(TiffFile& file)
      : file_(file),
        bits_(file.field<std::uint16_t>(TIFFTAG_BITSPERSAMPLE)),
        samples_(file.field<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL)),
        photometric_(file.field<std::uint16_t>(TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISBLACK)),
        jpeg_(file.field<std::uint16_t>(TIFFTAG_COMPRESSION) == COMPRESSION_JPEG) {
    if (photometric_ == PHOTOMETRIC_YCBCR && jpeg_) {
      TIFFSetField(file.get(), TIFFTAG_JPEGCOLORMODE, JPEGCOLORMODE_RGB);
      photometric_ = PHOTOMETRIC_RGB;
    }
    const auto format = file.field<std::uint16_t>(TIFFTAG_SAMPLEFORMAT);
    // Samples that are not whole bytes are unpacked to eight.
    type_ = {format <= 4 ? "uuifu"[format] : '?', bits_ % 8 == 0 ? bits_ / 8 : 8};
    colours_ = photometric_ == PHOTOMETRIC_RGB ? 3 : 1;
    const bool packable = bits_ % 8 == 0 || (type_.integer() && bits_ < 64);
    const bool indexable =
        photometric_ != PHOTOMETRIC_PALETTE || (type_.kind == 'u' && bits_ <= 16);
    if (!type_.supported() || !packable || !indexable || photometric_ > PHOTOMETRIC_PALETTE ||
        samples_ < colours_ || samples_ > 64 || file.field<std::uint32_t>(TIFFTAG_IMAGEDEPTH) > 1) {
      malformed("this kind of TIFF is not supported (", samples_, " samples of ", bits_,
                " bits, format ", format, ", photometric ", photometric_,
                "); save it as pages of grey or RGB");
    }
    std::uint16_t extras = 0;
    std::uint16_t* kinds = nullptr;
    if (TIFFGetField(file.get(), TIFFTAG_EXTRASAMPLES, &extras, &kinds) != 0 && extras > 0)
      extra_ = *kinds;
  }

  /// More than one if its samples are unrelated greys, as from a microscope.
  Index planes() const {
    const bool grey = photometric_ <= PHOTOMETRIC_MINISBLACK && extra_ == EXTRASAMPLE_UNSPECIFIED;
    return grey ? samples_ : 1;
  }

  /// With `plane`, only that sample.
  Raster read(Request& request, std::optional<Index> plane) {
    Raster raster =
        Raster::blank(file_.field<std::uint32_t>(TIFFTAG_IMAGELENGTH),
                      file_.field<std::uint32_t>(TIFFTAG_IMAGEWIDTH),
                      plane ? 1 : colours_ + (has_alpha(request) ? 1 : 0), type_, request.options);
    if (type_.integer())
      raster.full_scale = std::ldexp(1.0, int(bits_) - (type_.kind == 'i' ? 1 : 0)) - 1;
    raster.inverted = photometric_ == PHOTOMETRIC_MINISWHITE;
    raster.premultiplied = extra_ == EXTRASAMPLE_ASSOCALPHA;
    raster.orientation = file_.field<std::uint16_t>(TIFFTAG_ORIENTATION);
    if (jpeg_) raster.lossy = "JPEG";
    if (photometric_ == PHOTOMETRIC_PALETTE) read_palette(raster);
    read_samples(raster, plane.value_or(0), request.options);
    return raster;
  }

 private:
  bool has_alpha(Request& request) const {
    const io::ExtraSample choice = request.options.extra_sample;
    const bool alpha = samples_ > colours_ &&
                       (extra_ != EXTRASAMPLE_UNSPECIFIED || choice == io::ExtraSample::alpha);
    if (samples_ > colours_ + (alpha ? 1 : 0) && choice == io::ExtraSample::usual) {
      const std::string text =
          "each pixel has an extra sample of no stated kind, which was left out; say whether it is "
          "alpha";
      request.warn(planes() > 1
                       ? Notice{codes::extra_channel, text + ", or pick one channel as a frame"}
                       : Notice{codes::extra_sample, text, {"alpha", "ignore"}});
    }
    return alpha;
  }

  /// On the scale of the indices, or of bytes if that is larger, as in a PNG.
  void read_palette(Raster& raster) const {
    std::array<std::uint16_t*, 3> map{};
    file_.check(TIFFGetField(file_.get(), TIFFTAG_COLORMAP, map.data(), &map[1], &map[2]) != 0 &&
                (raster.channels == 1 || bits_ >= 8));
    const int count = 1 << bits_;
    int used = 0;
    for (int i = 0; i < 3 * count; ++i) used |= map[std::size_t(i % 3)][i / 3];
    // Some programs widen bytes by 256 rather than 257, and some not at all.
    const double white = (used & 0xFF) == 0 ? 0xFF00 : used < 256 ? 0xFF : 0xFFFF;
    const double full = raster.full_scale = std::max(raster.full_scale, 255.0);
    for (int i = 0; i < count; ++i)
      raster.palette.push_back(
          {map[0][i] * full / white, map[1][i] * full / white, map[2][i] * full / white, full});
  }

  void read_samples(const Raster& raster, Index first, const io::ReadOptions& options) {
    TIFF* const tiff = file_.get();
    const bool tiled = TIFFIsTiled(tiff) != 0;
    const Index height =
        tiled ? file_.field<std::uint32_t>(TIFFTAG_TILELENGTH)
              : std::min<Index>(file_.field<std::uint32_t>(TIFFTAG_ROWSPERSTRIP), raster.rows);
    const Index width = tiled ? file_.field<std::uint32_t>(TIFFTAG_TILEWIDTH) : raster.cols;
    require_image_size(height, width, options);
    const bool planar = file_.field<std::uint16_t>(TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE;
    const Index step = planar ? 1 : samples_;
    const Raster block = Raster::blank(height, 1, (width * step * bits_ + 7) / 8, {}, options);
    file_.take_message();
    for (Index top = 0; top < raster.rows; top += height) {
      for (Index left = 0; left < raster.cols; left += width) {
        const Index lines = std::min(height, raster.rows - top);
        for (Index c = 0; c < raster.channels; ++c) {
          if (planar || c == 0) read_block(block, {top, left}, planar ? first + c : 0, lines);
          for (Index y = 0; y < lines; ++y) {
            for (Index x = 0; x < std::min(width, raster.cols - left); ++x) {
              copy_sample(block.line(y), x * step + (planar ? 0 : first + c),
                          raster.line(top + y) + (left + x) * raster.strides[1] + c * type_.size);
            }
          }
        }
      }
    }
  }

  // The codecs only warn of damage, and make up what is missing.
  void read_block(const Raster& block, Pixel corner, Index plane, Index lines) {
    TIFF* const tiff = file_.get();
    const auto y = std::uint32_t(corner.row);
    const auto p = std::uint16_t(plane);
    const Index room = block.rows * block.strides[0];
    const tmsize_t size =
        TIFFIsTiled(tiff) != 0
            ? TIFFReadEncodedTile(tiff, TIFFComputeTile(tiff, std::uint32_t(corner.col), y, 0, p),
                                  block.line(0), room)
            : TIFFReadEncodedStrip(tiff, TIFFComputeStrip(tiff, y, p), block.line(0), room);
    file_.check(size >= lines * block.strides[0]);
    const std::string message = file_.take_message();
    for (const char* harmless :
         {"Old-style", "exceeds expected dimensions", "progressive", "Improper JPEG sampling"}) {
      if (message.find(harmless) != std::string::npos) return;
    }
    if (!message.empty()) malformed("bad TIFF, truncated or damaged: ", message);
  }

  void copy_sample(const unsigned char* line, Index sample, unsigned char* out) const {
    if (bits_ % 8 == 0) {
      for (Index i = 0; i < type_.size; ++i) out[i] = line[sample * type_.size + i];
      return;
    }
    const auto bit = [&](Index i) { return line[i / 8] >> (7 - i % 8) & 1; };
    std::int64_t value = type_.kind == 'i' ? -bit(sample * bits_) : 0;
    for (Index i = sample * bits_; i < (sample + 1) * bits_; ++i) value = 2 * value + bit(i);
    std::memcpy(out, &value, sizeof value);
  }

  TiffFile& file_;
  Index bits_, samples_;
  std::uint16_t photometric_;
  bool jpeg_;
  SampleType type_;
  Index colours_ = 1;
  std::uint16_t extra_ = EXTRASAMPLE_UNSPECIFIED;
};

/// What the first page says of the whole file.
class TiffDescription {
 public:
  explicit TiffDescription(const TiffFile& file) {
    const char* text = "";
    TIFFGetField(file.get(), TIFFTAG_IMAGEDESCRIPTION, &text);
    text_ = text;
  }

  /// ImageJ and tifffile may describe only the first page of a stack.
  bool promises_more_than(std::size_t pages) const {
    return imagej("images").value_or(0) > double(pages) ||
           text_.find("\"truncated\": true") != std::string::npos;
  }

  /// ImageJ has no signed integers. It adds 32768, and takes that off again by a calibration.
  void calibrate(Raster& raster, Request& request) const {
    const auto function = imagej("cf");
    const double offset = imagej("c0").value_or(0);
    const bool shift = function == 0 && imagej("c1") == 1;
    if (!function || (shift && offset == 0)) return;
    if (!shift || offset != -32768 || raster.type.kind != 'u' || raster.type.size != 2 ||
        raster.channels != 1 || !raster.palette.empty()) {
      return request.warn({codes::calibration,
                           "ImageJ's calibration was not applied, so these are the stored values; "
                           "converting it to 32 bits in ImageJ applies it"});
    }
    for (Index i = 0; i < raster.rows * raster.cols; ++i) {
      const Pixel at{i / raster.cols, i % raster.cols};
      raster.set(at.row, at.col, 0, std::int16_t(raster.at(at.row, at.col, 0) + offset));
    }
    raster.type.kind = 'i';
    raster.full_scale = raster.type.full_scale();
  }

 private:
  std::optional<double> imagej(std::string_view key) const {
    const std::size_t at = text_.find(concat("\n", key, "="));
    if (!text_.starts_with("ImageJ=") || at == std::string::npos) return {};
    const std::size_t start = at + key.size() + 2;
    return parse_number<double>(text_.substr(start, text_.find('\n', start) - start));
  }

  std::string text_;
};

/// Where the images of a TIFF start. Thumbnails count only if there is nothing else.
inline std::vector<toff_t> tiff_pages(TiffFile& file, const TiffDescription& description,
                                      const Request& request) {
  TIFF* const tiff = file.get();
  std::vector<toff_t> pages;
  std::vector<toff_t> thumbnails;
  std::vector<toff_t> children;
  const auto note = [&] {
    const bool minor = (file.field<std::uint32_t>(TIFFTAG_SUBFILETYPE) &
                        (FILETYPE_REDUCEDIMAGE | FILETYPE_MASK)) != 0;
    (minor ? thumbnails : pages).push_back(TIFFCurrentDirOffset(tiff));
  };
  while (true) {
    note();
    request.pages.forget();
    std::uint16_t count = 0;
    toff_t* offsets = nullptr;
    if (TIFFGetField(tiff, TIFFTAG_SUBIFD, &count, &offsets) != 0)
      children.insert(children.end(), offsets, offsets + count);
    if (TIFFLastDirectory(tiff) != 0) break;
    file.check(TIFFReadDirectory(tiff) != 0);
  }
  for (const toff_t child : children) {
    file.check(TIFFSetSubDirectory(tiff, child) != 0);
    note();
  }
  if (description.promises_more_than(pages.size())) {
    malformed("the TIFF describes a stack, but lists only ", pages.size(),
              " of its pages; it is truncated");
  }
  return pages.empty() ? thumbnails : pages;
}

inline void decode_tiff(std::string_view bytes, Request& request) {
  TiffFile file(bytes, "r");
  const TiffDescription description(file);
  const std::vector<toff_t> pages = tiff_pages(file, description, request);
  const auto deliver = [&](Raster raster) {
    description.calibrate(raster, request);
    request.deliver(raster);
  };
  const auto open = [&](Index page) {
    file.check(TIFFSetSubDirectory(file.get(), pages[std::size_t(page)]) != 0);
    return TiffPage(file);
  };
  if (pages.size() == 1) {
    TiffPage page = open(0);
    if (page.planes() > 2 || (page.planes() == 2 && request.options.frame)) {
      const auto [first, end] = request.frames(page.planes(), "the TIFF, by its channels,");
      for (Index i = first; i < end; ++i) deliver(page.read(request, i));
      return;
    }
  }
  const auto [first, end] = request.frames(std::ssize(pages), "the TIFF");
  for (Index i = first; i < end; ++i) deliver(open(i).read(request, std::nullopt));
}

}  // namespace percept::inline PERCEPT_ABI::detail
