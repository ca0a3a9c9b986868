// The definitions of folder.hpp.
#pragma once

#include <percept/io/detail/decode.hpp>
#include <percept/io/detail/file_names.hpp>
#include <percept/io/detail/staged_file.hpp>
#include <percept/io/folder.hpp>

namespace percept::inline PERCEPT_ABI::detail {

inline bool looks_like_image(const io::Path& path) {
  std::error_code ignored;
  if (path.filename().string().starts_with('.') || std::filesystem::is_directory(path, ignored) ||
      std::filesystem::is_other(path, ignored))
    return false;
  const std::string extension = lower_case(path.extension().string());
  for (const std::string_view known : {".png", ".jpg", ".jpeg", ".tif", ".tiff", ".bmp", ".gif",
                                       ".webp", ".pbm", ".pgm", ".ppm", ".npy", ".npz", ".mat"}) {
    if (extension == known) return true;
  }
  const FileHandle file(system::open_to_read(path));
  std::string start(128, '\0');
  start.resize(file ? std::fread(start.data(), 1, start.size(), file.get()) : 0);
  const FileKind kind = kind_of_file(start);
  if (kind != FileKind::text) return kind != FileKind::npz;  // Office documents are ZIP too.
  try {
    normalise_text(start);  // Spares reading a large binary file.
    bool matrix = false;
    Request request{
        {}, [&](const Raster& raster) { matrix = raster.rows > 1 && raster.cols > 1; }, true};
    const std::string text = normalise_text(io::read_file(path));
    if (is_octave(text)) return true;
    decode_text(text, request);
    return matrix;
  } catch (const std::runtime_error&) {
    return false;
  }
}

}  // namespace percept::inline PERCEPT_ABI::detail

namespace percept::inline PERCEPT_ABI::io {

PERCEPT_INLINE bool natural_less(std::string_view a, std::string_view b) {
  // A run of digits becomes its length and then itself, which orders as numbers do.
  const auto key = [](std::string_view name) {
    std::string text;
    while (!name.empty()) {
      const std::size_t run = std::min(name.find_first_not_of("0123456789"), name.size());
      const std::size_t zeros = std::min(name.find_first_not_of('0'), run);
      if (run > 0) text.append({'0', char(run - zeros)}).append(name.substr(zeros, run - zeros));
      if (run == 0) text += name[0];
      name.remove_prefix(std::max<std::size_t>(run, 1));
    }
    return text;
  };
  return std::pair(key(detail::lower_case(std::string(a))), a) <
         std::pair(key(detail::lower_case(std::string(b))), b);
}

PERCEPT_INLINE FolderContents list_images(const Path& folder) {
  std::error_code error;
  std::vector<std::string> names;
  for (const auto& entry : std::filesystem::directory_iterator(folder, error))
    names.push_back(entry.path().filename().string());
  if (error) throw FileError(folder, "cannot read: " + error.message());
  std::sort(names.begin(), names.end(), natural_less);
  FolderContents contents;
  for (const std::string& name : names)
    (detail::looks_like_image(folder / name) ? contents.images : contents.others)
        .push_back(folder / name);
  return contents;
}

PERCEPT_INLINE std::vector<std::vector<std::size_t>> masks_by_name(const std::vector<Path>& images,
                                                                   const std::vector<Path>& masks) {
  std::vector<std::string> image_keys = detail::name_keys(images);
  std::vector<std::string> mask_keys = detail::name_keys(masks);
  if (images.size() == masks.size() &&
      std::find_first_of(image_keys.begin(), image_keys.end(), mask_keys.begin(),
                         mask_keys.end()) == image_keys.end()) {
    detail::drop_shared_words(image_keys);
    detail::drop_shared_words(mask_keys);
  }
  std::vector<std::vector<std::size_t>> found(images.size());
  for (std::size_t i = 0; i < images.size(); ++i) {
    const std::string stem = images[i].stem().string();
    // Between images such as "tilt+5" and "tilt-5", the spelling decides.
    bool rival = false;
    for (std::size_t k = 0; k < images.size(); ++k)
      rival = rival || (image_keys[k] == image_keys[i] && images[k].stem() != images[i].stem());
    for (std::size_t k = 0; k < masks.size(); ++k) {
      if (mask_keys[k] == image_keys[i] &&
          (!rival || masks[k].stem().string().find(stem) != detail::npos))
        found[i].push_back(k);
    }
    // Among "a.png" and "a.tif", so does the extension.
    std::vector<std::size_t> alike;
    bool one_stem = true;
    for (const std::size_t k : found[i]) {
      one_stem = one_stem && masks[k].stem() == masks[found[i][0]].stem();
      if (masks[k].extension() == images[i].extension()) alike.push_back(k);
    }
    if (one_stem && !alike.empty()) found[i] = alike;
  }
  return found;
}

}  // namespace percept::inline PERCEPT_ABI::io
