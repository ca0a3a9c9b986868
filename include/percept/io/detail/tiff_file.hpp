// libtiff on bytes in memory, and the TIFF that we write.
#pragma once

#include <percept/io/detail/hide_macros.ipp>

#include <tiffio.h>

#include <percept/io/detail/restore_macros.ipp>

#include <cstdarg>
#include <percept/core/detail/check.hpp>
#include <percept/io/detail/c_library.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// A TIFF held in memory, for reading ("r") or writing ("w").
class TiffFile {
 public:
  TiffFile(std::string_view bytes, const char* mode) : bytes_(bytes) {
    const auto close = [](thandle_t) { return 0; };
    const auto size = [](thandle_t self) { return toff_t(of(self).bytes_.size()); };
#if TIFFLIB_VERSION >= 20221213
    TIFFOpenOptions* const options = TIFFOpenOptionsAlloc();
    TIFFOpenOptionsSetErrorHandlerExtR(options, remember, this);
    TIFFOpenOptionsSetWarningHandlerExtR(options, remember, this);
    tiff_ = TIFFClientOpenExt("", mode, this, read, write, seek, close, size, nullptr, nullptr,
                              options);
    TIFFOpenOptionsFree(options);
#else  // Before 4.5 the handlers, which print, are global.
    const auto note = [](const char* module, const char* format, va_list arguments) {
      if (current() != nullptr) remember(nullptr, current(), module, format, arguments);
    };
    TIFFSetErrorHandler(note);
    TIFFSetWarningHandler(note);
    current() = this;
    tiff_ = TIFFClientOpen("", mode, this, read, write, seek, close, size, nullptr, nullptr);
#endif
    if (tiff_ == nullptr) current() = nullptr;
    check(tiff_ != nullptr);
  }
  TiffFile(const TiffFile&) = delete;
  TiffFile& operator=(const TiffFile&) = delete;
  ~TiffFile() {
    TIFFClose(tiff_);
    current() = nullptr;
  }

  TIFF* get() const { return tiff_; }
  const std::string& written() const { return written_; }

  /// The last error or warning, if there has been one since the last call.
  std::string take_message() {
    std::string text = message_.data();
    message_[0] = 0;
    return text;
  }

  void check(bool ok) const {
    if (!ok) malformed("bad TIFF, truncated or damaged: ", message_.data());
  }

  template <std::unsigned_integral T>
  T field(std::uint32_t tag, T otherwise = 0) const {
    TIFFGetFieldDefaulted(tiff_, tag, &otherwise);
    return otherwise;
  }

 private:
  static TiffFile*& current() {
    static thread_local TiffFile* file = nullptr;
    return file;
  }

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

inline Image<float> single_precision(const Image<double>& image) {
  Image<float> values(image.rows(), image.cols());
  std::transform(image.data(), image.data() + image.size(), values.data(),
                 [](double x) { return float(x); });
  require_finite("the image, in single precision,", values);
  return values;
}

[[gnu::cold]] inline std::string encode_tiff(const Image<double>& image, Index channels = 1) {
  Image<float> values = single_precision(image);
  const TiffFile file({}, "w");
  const auto set = [&](std::uint32_t tag, Index value) {
    file.check(TIFFSetField(file.get(), tag, std::uint32_t(value)) != 0);
  };
  set(TIFFTAG_IMAGELENGTH, values.rows());
  set(TIFFTAG_IMAGEWIDTH, values.cols() / channels);
  set(TIFFTAG_BITSPERSAMPLE, 32);
  set(TIFFTAG_SAMPLESPERPIXEL, channels);
  set(TIFFTAG_SAMPLEFORMAT, SAMPLEFORMAT_IEEEFP);
  set(TIFFTAG_PHOTOMETRIC, channels == 3 ? PHOTOMETRIC_RGB : PHOTOMETRIC_MINISBLACK);
  set(TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG);
  set(TIFFTAG_ROWSPERSTRIP, 16);
  for (Index row = 0; row < values.rows(); ++row) {
    file.check(TIFFWriteScanline(file.get(), &values(row, 0), std::uint32_t(row), 0) > 0);
  }
  file.check(TIFFFlush(file.get()) != 0);
  return file.written();
}

}  // namespace percept::inline PERCEPT_ABI::detail
