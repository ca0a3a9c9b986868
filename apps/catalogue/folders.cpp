#include "catalogue/folders.hpp"

#include <percept/io/folder.hpp>

namespace catalogue {

namespace io = percept::io;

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
    if (names.size() > 10) {
      names.resize(10);
      names.push_back(concat("and ", contents.others.size() - 10, " more"));
    }
    if (!names.empty())
      warn({"passed-over", concat(path, ": passing over what is no image: ", join(names, ", "))});
  }
  return files;
}

}  // namespace catalogue
