/// \file
/// Stacks and animations, read and written a frame at a time, so that memory does not grow with
/// their length.
#pragma once

#include <functional>
#include <memory>
#include <percept/core/progress.hpp>
#include <percept/io/colour.hpp>

namespace percept::inline PERCEPT_ABI::detail {
class MovieFile;
}  // namespace percept::inline PERCEPT_ABI::detail

namespace percept::inline PERCEPT_ABI::io {

/// Calls `use` with each image of what read_stack() would return. ReadOptions::auto_range takes one
/// range for them all. A file may turn out to be damaged after its first frames have been used.
void for_each_frame(const Path& path, const std::function<void(Picture<float>&)>& use,
                    const ReadOptions& options = {}, const Progress& progress = {});

/// Options of MovieWriter.
struct MovieOptions {
  double fps = 10;      ///< Frames a second, in an animation. GIF rounds to hundredths of a second.
  int depth = 8;        ///< Bits per pixel of a PNG, 8 or 16.
  bool linear = false;  ///< Leave the sRGB curve out of a PNG in colour.
};

/// Writes a file whose extension says what it is:
///
/// | extension | holds |
/// |---|---|
/// | .npy | doubles, as (frames, rows, cols) |
/// | .mat | the variable `image`, of doubles, as (rows, cols, frames); up to 2 GB |
/// | .tif | a page of floats for each frame; up to 4 GB |
/// | .png, .gif | an animation that repeats |
///
/// Frames in colour have an axis of 3 after their columns. A GIF takes none.
///
/// Nothing appears under that name until finish(). Use it from the thread that made it.
class MovieWriter {
 public:
  /// \throws FileError if `path` cannot be written, or names another format.
  explicit MovieWriter(const Path& path, MovieOptions options = {});
  MovieWriter(const MovieWriter&) = delete;
  MovieWriter& operator=(const MovieWriter&) = delete;
  ~MovieWriter();

  /// Whether it stores grey levels, which are clipped to a Range, and not the values themselves.
  bool is_animation() const;

  /// Appends a frame. All must have one size.
  template <ImageLike E>
  void add(const E& frame, Range range = {}) {
    add_checked(detail::checked_image(frame.template cast<double>(), "frame"), range);
  }

  /// The same in colour, which all frames must then be.
  void add(const ColourImage<double>& frame, Range range = {});

  /// Puts the file in place. \throws InvalidArgument if it has no frame.
  void finish();

 private:
  void add_checked(const Image<double>& frame, Range range);

  std::unique_ptr<detail::MovieFile> file_;
};

}  // namespace percept::inline PERCEPT_ABI::io

#ifndef PERCEPT_COMPILED
#include <percept/io/movie.ipp>
#endif
