// Folders of images.
#pragma once

#include "catalogue/readers.hpp"

namespace catalogue {

bool is_folder(const std::string& path);
bool same_file(const std::string& a, const std::string& b);

/// `paths`, with each folder replaced by its images other than `except`. It says what it passes
/// over.
Texts expand_folders(const Texts& paths, const Warn& warn, const Texts& except = {});

/// The mask of each image. They go by name, unless both lists are `listed` by the user rather than
/// found in folders.
Texts pair_masks(const Texts& images, const Texts& masks, bool listed, const Warn& warn);

}  // namespace catalogue
