#include "catalogue/folders.hpp"

#include <percept/io/detail/records.hpp>
#include <percept/io/folder.hpp>

namespace catalogue {

namespace io = percept::io;

namespace {

/// As a shell or glob() sorts them, in any of the usual ways.
bool look_sorted(const Texts& names) {
  const auto by_letters = [](std::string a, std::string b) {
    for (std::string* name : {&a, &b})
      std::erase_if(*name, [](unsigned char c) { return std::ispunct(c) != 0; });
    return percept::detail::lower_case(a) < percept::detail::lower_case(b);
  };
  return std::is_sorted(names.begin(), names.end()) ||
         std::is_sorted(names.begin(), names.end(), io::natural_less) ||
         std::is_sorted(names.begin(), names.end(), by_letters);
}

}  // namespace

bool is_folder(const std::string& path) {
  std::error_code ignored;
  return std::filesystem::is_directory(path, ignored);
}

bool same_file(const std::string& a, const std::string& b) {
  std::error_code ignored;
  return std::filesystem::equivalent(a, b, ignored);
}

Texts expand_folders(const Texts& paths, const Warn& warn, const Texts& except) {
  Texts files;
  for (const std::string& path : paths) {
    if (!is_folder(path)) {
      files.push_back(path);
      continue;
    }
    const io::FolderContents contents = io::list_images(path);
    const std::size_t before = files.size();
    for (const io::Path& image : contents.images) {
      const auto is_this = [&](const std::string& other) {
        return same_file(other, image.string());
      };
      if (std::none_of(except.begin(), except.end(), is_this)) files.push_back(image.string());
    }
    if (files.size() == before) throw io::FileError(path, "the folder holds no image");
    Texts names;
    for (const io::Path& other : contents.others) names.push_back(other.filename().string());
    std::erase(names, record_name);
    const std::size_t others = names.size();
    if (names.size() > 10) {
      names.resize(10);
      names.push_back(concat("and ", others - 10, " more"));
    }
    if (!names.empty())
      warn({"passed-over", concat(path, ": passing over what is no image: ", join(names, ", "))});
  }
  return files;
}

Texts pair_masks(const Texts& images, const Texts& masks, bool listed, const Warn& warn) {
  const auto found =
      io::masks_by_name({images.begin(), images.end()}, {masks.begin(), masks.end()});
  Texts named;
  std::string fault;
  for (std::size_t i = 0; i < images.size(); ++i) {
    Texts own;
    for (const std::size_t k : found[i]) own.push_back(masks[k]);
    if (own.size() == 1) named.push_back(own[0]);
    if (own.size() == 1 || !fault.empty()) continue;
    fault =
        concat(images[i],
               own.empty() ? ": no mask is named after it" : ": several masks are named after it: ",
               join(own, ", "));
  }
  if (masks.size() == 1 && (listed || named.empty())) {
    named.assign(images.size(), masks[0]);
    return named;
  }
  if (!listed && !fault.empty()) {
    throw percept::InvalidArgument(fault +
                                   "; name each mask as its image or NAME-mask, or list the images "
                                   "and the masks in one order");
  }
  if (!listed) return named;
  percept::detail::require_within("the number of masks", masks.size(), images.size(),
                                  images.size());
  if (!fault.empty() || named == masks) return masks;
  const auto i =
      std::size_t(std::mismatch(named.begin(), named.end(), masks.begin()).first - named.begin());
  // Two sorted lists are a wildcard's, whose order nobody chose.
  const bool sorted = look_sorted(images) && look_sorted(masks);
  warn({"mask-order",
        concat("the names of the masks disagree with their order; they were paired by ",
               sorted ? "name" : "order", ", so ", images[i], " has ", sorted ? named[i] : masks[i],
               " and not ", sorted ? masks[i] : named[i])});
  return sorted ? named : masks;
}

}  // namespace catalogue
