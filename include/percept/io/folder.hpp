/// \file
/// The images in a folder.
#pragma once

#include <percept/io/file.hpp>

namespace percept::io {

/// Whether `a` comes before `b` when digits count as numbers, so that "2" precedes "10", and case
/// only breaks ties.
bool natural_less(std::string_view a, std::string_view b);

/// What list_images() returns, each in natural order.
struct FolderContents {
  std::vector<Path> images;  ///< Files that are images, or are named as if they were.
  std::vector<Path> others;  ///< Folders, hidden files, and files of other kinds.
};

/// Sorts what lies directly in `folder`. A text file is an image if it holds a matrix of at least
/// 2 x 2. A damaged image stays an image, so that reading it gives the cause.
FolderContents list_images(const Path& folder);

}  // namespace percept::io

#ifndef PERCEPT_COMPILED
#include <percept/io/folder.ipp>
#endif
