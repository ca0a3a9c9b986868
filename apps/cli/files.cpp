#include "cli/files.hpp"

#include <percept/io/folder.hpp>
#include <percept/io/image.hpp>

namespace cli {

namespace io = percept::io;

bool is_folder(const std::string& path) {
  std::error_code ignored;
  return std::filesystem::is_directory(path, ignored);
}

bool same_file(const std::string& a, const std::string& b) {
  std::error_code ignored;
  return std::filesystem::equivalent(a, b, ignored);
}

Texts expand_folders(const Texts& paths, const Texts& except) {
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
    if (!names.empty()) warn(concat(path, ": passing over what is no image: ", join(names, ", ")));
  }
  return files;
}

void ImageWriter::declare(Parameters& parameters) {
  parameters_ = &parameters;
  parameters
      .add("output", path_,
           "Image to write: .png or .pgm to look at; .npy, .mat, .tif or .csv for raw values")
      .required = true;
  parameters.add("depth", depth_, "Bits per pixel of a PNG or PGM, 8 or 16");
  parameters.choice("mat-version", mat_version_,
                    {{"5", MatVersion::five}, {"7.3", MatVersion::hdf5}},
                    "Of a MAT file that is written");
}

void ImageWriter::check(const std::string& path, bool must_be_writable) const {
  if (depth_ != 8 && depth_ != 16) percept::detail::reject("--depth", depth_, "8 or 16");
  if (must_be_writable) io::require_writable(path);
  const io::Format format = io::format_of(path);
  if (parameters_->given("depth") && format != io::Format::png && format != io::Format::pgm)
    warn("--depth has no effect: only PNG and PGM have one");
  if (parameters_->given("mat-version") && format != io::Format::mat)
    warn("--mat-version has no effect: the output is no MAT file");
}

void ImageWriter::write(const Image<double>& image, bool luminance, std::vector<io::File> others,
                        const std::string& units, const std::string& elsewhere) const {
  const std::string& path = elsewhere.empty() ? path_ : elsewhere;
  const io::Format format = io::format_of(path);
  const io::WriteOptions options{int(depth_), luminance ? io::Range{} : io::full_range(image),
                                 mat_version_ == MatVersion::hdf5};
  const bool clips = luminance && (format == io::Format::png || format == io::Format::pgm);
  if (clips && 10 * ((image - 0.5).abs() > 0.75).count() > image.size())
    warn(concat("values from ", image.minCoeff(), " to ", image.maxCoeff(),
                " are clipped to [0, 1] in ", path, units.empty() ? "" : "; ", units));
  others.push_back({path, io::encode_image(image, format, options)});
  io::write_files(others);
}

}  // namespace cli
