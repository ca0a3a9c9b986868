/// \file
/// An image as it was read, with what a user should know about the reading.
#pragma once

#include <percept/core/detail/bindings.hpp>
#include <percept/core/notice.hpp>
#include <percept/core/volume.hpp>
#include <percept/io/image_options.hpp>
#include <string>
#include <vector>

namespace percept::inline PERCEPT_ABI::io {

/// What read_picture() returns.
template <Real T>
struct Picture {
  Image<T> grey;  ///< What read_image() returns.
  /// Red, green and blue on the same scale, if ReadOptions::colour is set and the file has them.
  Volume<T> colour{};
  Range range{};                        ///< The stored values that became 0 and 1.
  Range stored{};                       ///< The lowest and highest that occur.
  std::string advice{};                 ///< How to choose another range, should this one not suit.
  std::vector<std::string> warnings{};  ///< The texts of `notices`.
  std::vector<Notice> notices{};  ///< Each guess that was made, and each sign of a wrong reading.
  std::vector<std::string> other_ranges{};  ///< What `advice` suggests: "auto", or "BLACK,WHITE".
  double ppd = 0;          ///< Pixels per degree, if the file stores a `ppd` beside the image.
  bool srgb = false;       ///< Whether the sRGB curve was undone.
  bool chromatic = false;  ///< Whether any pixel that shows is not grey.

  /// What a structured binding takes.
  using Bound = detail::Members<&Picture::grey, &Picture::colour, &Picture::range, &Picture::stored,
                                &Picture::advice, &Picture::warnings>;
};

}  // namespace percept::inline PERCEPT_ABI::io
