#include "cli/files.hpp"

#include <percept/io/image.hpp>
#include <set>

#include "cli/terminal.hpp"

namespace cli {

namespace io = percept::io;

void ImageReader::declare(Parameters& parameters) {
  parameters.add("range", range_,
                 "Stored values of black and white, such as 0,255; by default set by the bit depth",
                 "BLACK,WHITE");
  parameters.add("srgb", options_.srgb, "Undo the sRGB curve");
  parameters.add("background", options_.background, "Grey behind transparent pixels");
  parameters.add("max-pixels", options_.max_pixels, "Refuse larger images");
}

template <percept::Real T>
Image<T> ImageReader::read(const std::string& path) const {
  io::ReadOptions options = options_;
  if (!range_.empty()) {
    const std::vector<double> ends = parse_numbers("--range", range_, "BLACK,WHITE");
    options.range = {ends[0], ends[1]};
  }
  Image<T> image = io::read_image<T>(path, options);
  // NumPy's default integers have 64 bits, and 8-bit values in them scale to almost nothing.
  const T peak = image.abs().maxCoeff();
  if (!options.range && peak > 0 && peak < T(0.01)) {
    warn(percept::detail::concat(path, " is almost black (largest value ", peak,
                                 "); if it holds 0..255 in wider integers, pass --range 0,255"));
  }
  return image;
}

template Image<float> ImageReader::read(const std::string&) const;
template Image<double> ImageReader::read(const std::string&) const;

percept::Mask read_mask(const std::string& path) {
  const Image<double> stored = io::read_image<double>(path);
  std::set<double> levels(stored.data(), stored.data() + stored.size());
  levels.insert(0);
  if (*levels.begin() < 0) throw io::FileError(path, "a mask cannot hold negative values");
  if (levels.size() > 256) {
    throw io::FileError(path, percept::detail::concat("a mask holds a few labels, but this has ",
                                                      levels.size(), " values"));
  }
  return stored.unaryExpr(
      [&](double level) { return int(std::distance(levels.begin(), levels.find(level))); });
}

percept::Mask read_targets(const std::string& path) {
  percept::Mask mask = read_mask(path);
  for (const int label : {1, 2}) {
    if (2 * (mask == label).count() > mask.size())
      throw io::FileError(path,
                          "one target covers most of this mask; the ground must be 0 (black), with "
                          "the targets lighter");
  }
  if (mask.maxCoeff() == 2 && (mask == 1).any()) return mask;
  throw io::FileError(
      path, percept::detail::concat("a mask needs two targets on a ground of 0, but this has ",
                                    mask.maxCoeff()));
}

void ImageWriter::declare(Parameters& parameters) {
  parameters
      .add("output", path_,
           "Image to write: .png or .pgm to look at; .npy, .tif or .csv for raw values")
      .required = true;
  parameters.add("depth", depth_, "Bits per pixel of a PNG or PGM, 8 or 16");
}

void ImageWriter::check() const {
  if (depth_ != 8 && depth_ != 16) percept::detail::reject("--depth", depth_, "8 or 16");
  io::require_writable(path_);
  io::format_of(path_);
}

void ImageWriter::write(const Image<double>& image, bool luminance,
                        std::vector<io::File> others) const {
  const io::WriteOptions options{int(depth_), luminance ? io::Range{} : io::full_range(image)};
  const bool clips = luminance && (io::format_of(path_) == io::Format::png ||
                                   io::format_of(path_) == io::Format::pgm);
  if (clips && 10 * (image > 2).count() > image.size()) {
    warn(percept::detail::concat("values up to ", image.maxCoeff(), " are clipped to white in ",
                                 path_, "; if the input holds 0..255, pass --range 0,255"));
  }
  others.push_back({path_, io::encode_image(image, io::format_of(path_), options)});
  io::write_files(others);
}

}  // namespace cli
