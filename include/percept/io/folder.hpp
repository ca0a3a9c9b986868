/// \file
/// The images in a folder, and the masks that belong to them.
#pragma once

#include <percept/io/file.hpp>

namespace percept::inline PERCEPT_ABI::io {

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

/// For each image, the places of the masks that are named after it; it has its mask if that is one.
///
/// Names match if they are the same but for folder, extension, case, punctuation, leading zeros and
/// words such as "mask" and "image". If that matches none, and there are as many masks as images,
/// the words that all of either list start or end with are left out too.
std::vector<std::vector<std::size_t>> masks_by_name(const std::vector<Path>& images,
                                                    const std::vector<Path>& masks);

}  // namespace percept::inline PERCEPT_ABI::io

#ifndef PERCEPT_COMPILED
#include <percept/io/folder.ipp>
#endif
