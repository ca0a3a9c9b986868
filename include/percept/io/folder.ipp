// The definitions of folder.hpp.
#pragma once

#include <percept/io/detail/decode.hpp>
#include <percept/io/detail/staged_file.hpp>
#include <percept/io/folder.hpp>

namespace percept::detail {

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

}  // namespace percept::detail

namespace percept::io {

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

}  // namespace percept::io
