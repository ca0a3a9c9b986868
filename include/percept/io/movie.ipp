// The definitions of movie.hpp.
#pragma once

#include <percept/io/detail/grey_levels.hpp>
#include <percept/io/detail/mapped_file.hpp>
#include <percept/io/detail/movie_formats.hpp>
#include <percept/io/movie.hpp>

namespace percept::inline PERCEPT_ABI::detail {

class MovieFile {
 public:
  MovieFile(const io::Path& path, const io::MovieOptions& options)
      : path_(path), destination_(path), linear_(options.linear) {
    require_within("fps", options.fps, 0.01, 1000);
    if (options.depth != 8 && options.depth != 16) reject("depth", options.depth, "8 or 16");
    blaming(path, [&] { format_ = format_for(lower_case(path.extension().string()), options); });
    io::require_writable(path);
    if (destination_.is_stream())
      throw io::FileError(path, "cannot write frames to a pipe or a device; name a file");
    std::error_code ignored;
    const bool replaces = std::filesystem::exists(destination_.path, ignored);
    copy_.emplace(destination_.path.parent_path(), path, replaces, hold_);
    system::copy_access(destination_.path, copy_->get());
  }

  bool is_animation() const { return format_->is_animation(); }

  void add(const ColourImage<double>& image, const io::Range& range) {
    require_colours("frame", image);
    is_animation() ? add(picture_samples(image, range, linear_), {}, 3)
                   : add(interleaved(image), range, 3);
  }

  void add(const Image<double>& image, const io::Range& range, Index channels = 1) {
    require_open();
    const Pixel size{image.rows(), image.cols() / channels};
    if (frames_ == 0) {
      size_ = size;
      format_->channels = channels;
    }
    require_same_size("frame", size, size_);
    if (channels != format_->channels)
      throw InvalidArgument(concat("frame ", frames_,
                                   channels == 3 ? " is in colour, but the first was grey"
                                                 : " is grey, but the first was in colour"));
    validate(range);
    sound_ = false;
    if (frames_ == 0) append(format_->header(size_, 0));
    blaming(path_, [&] { append(format_->frame(image, range, frames_, length_)); });
    ++frames_;
    // Where the copy has a name, Ctrl-C is held until that is gone.
    if (hold_.pending()) throw Cancelled();
    sound_ = true;
  }

  void finish() {
    require_open();
    require_at_least("the number of frames", frames_, 1);
    sound_ = false;
    append(format_->trailer());
    if (std::fseek(copy_->get(), 0, SEEK_SET) != 0) fail_with_errno(path_, "cannot write");
    write_through(copy_->get(), format_->header(size_, frames_), path_);
    copy_->close();
    copy_->rename(destination_.path);
    hold_.end();
  }

 private:
  static std::unique_ptr<MovieFormat> format_for(const std::string& extension,
                                                 const io::MovieOptions& options) {
    if (extension == ".npy") return std::make_unique<NpyMovie>();
    if (extension == ".mat") return std::make_unique<MatMovie>();
    if (extension == ".tif" || extension == ".tiff") return std::make_unique<TiffMovie>();
    if (extension == ".png" || extension == ".apng")
      return std::make_unique<PngMovie>(options.fps, options.depth);
    if (extension != ".gif")
      malformed("cannot write frames as '", extension, "'; use .gif, .png, .tif, .npy or .mat");
#ifdef PERCEPT_WITH_GIF
    return std::make_unique<GifMovie>(options.fps);
#else
    not_built_in("GIF", "giflib");
#endif
  }

  void require_open() const {
    if (!sound_) throw io::FileError(path_, "cannot write: the movie is finished, or has failed");
  }

  void append(std::string_view bytes) {
    if (!bytes.empty() && std::fwrite(bytes.data(), 1, bytes.size(), copy_->get()) != bytes.size())
      fail_with_errno(path_, "cannot write");
    length_ += std::ssize(bytes);
  }

  io::Path path_;
  Destination destination_;
  bool linear_;
  std::unique_ptr<MovieFormat> format_;
  system::SignalHold hold_;
  std::optional<TemporaryFile> copy_;
  Pixel size_;
  Index frames_ = 0;
  Index length_ = 0;
  bool sound_ = true;
};

}  // namespace percept::inline PERCEPT_ABI::detail

namespace percept::inline PERCEPT_ABI::io {

PERCEPT_INLINE void for_each_frame(const Path& path,
                                   const std::function<void(Picture<float>&)>& use,
                                   const ReadOptions& options, const Progress& progress) {
  const detail::MappedFile file(path);
  if (file.bytes().empty()) throw FileError(path, "the file is empty");
  const auto pass = [&](const ReadOptions& how, const std::function<void(Picture<float>&)>& take) {
    detail::Request request{.options = how,
                            .deliver = {},
                            .every_frame = true,
                            .one_by_one = true,
                            .pages = file.pages()};
    Index done = 0;
    request.deliver = [&](const detail::Raster& raster) {
      report(progress, {"frames", done++, request.wanted});
      Picture<float> picture = detail::GreyLevels(raster, how).picture<float>();
      request.sign_picture(picture);
      request.pages.forget();
      take(picture);
    };
    detail::blaming(path, [&] { detail::decode_rasters(file.bytes(), request); });
  };
  ReadOptions fixed = options;
  if (options.auto_range && !options.range) {
    Range all{detail::infinity(), -detail::infinity()};
    pass(options, [&](const Picture<float>& picture) {
      all = {std::min(all.black, picture.stored.black), std::max(all.white, picture.stored.white)};
    });
    fixed.range = full_range(all.black, all.white);
  }
  // A picture is in colour if any of its frames is, and they must all be read alike.
  if (options.light) {
    fixed.light = fixed.colour = false;
    pass(options, [&](const Picture<float>& picture) {
      fixed.colour |= picture.colour.channels() > 0;
      fixed.srgb |= picture.srgb;
    });
  }
  pass(fixed, use);
}

PERCEPT_INLINE MovieWriter::MovieWriter(const Path& path, MovieOptions options)
    : file_(std::make_unique<detail::MovieFile>(path, options)) {}

PERCEPT_INLINE MovieWriter::~MovieWriter() = default;

PERCEPT_INLINE bool MovieWriter::is_animation() const { return file_->is_animation(); }

PERCEPT_INLINE void MovieWriter::add_checked(const Image<double>& frame, Range range) {
  file_->add(frame, range);
}

PERCEPT_INLINE void MovieWriter::add(const ColourImage<double>& frame, Range range) {
  file_->add(frame, range);
}

PERCEPT_INLINE void MovieWriter::finish() { file_->finish(); }

}  // namespace percept::inline PERCEPT_ABI::io
