#include "cli/files.hpp"

#include <percept/io/image.hpp>

namespace cli {

namespace io = percept::io;

std::optional<Notice> clipping(const Image<double>& image, const std::string& path,
                               const Notice& units) {
  if (10 * ((image - 0.5).abs() > 0.75).count() <= image.size()) return {};
  const std::string text =
      concat("values from ", image.minCoeff(), " to ", image.maxCoeff(), " are clipped to [0, 1]",
             units.text.empty() ? "" : "; ", units.text);
  return Notice{"clipped", advised(path, {units.code, text, units.values}).text};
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
    warn({codes::no_effect, "--depth has no effect: only PNG and PGM have one"});
  if (parameters_->given("mat-version") && format != io::Format::mat)
    warn({codes::no_effect, "--mat-version has no effect: the output is no MAT file"});
}

std::string ImageWriter::encode(const Image<double>& image, bool luminance,
                                const std::string& path) const {
  return io::encode_image(image, io::format_of(path),
                          {int(depth_), luminance ? io::Range{} : io::full_range(image),
                           mat_version_ == MatVersion::hdf5});
}

void ImageWriter::write(const Image<double>& image, bool luminance, std::vector<io::File> others,
                        const Notice& units, const std::string& elsewhere) const {
  const std::string& path = elsewhere.empty() ? path_ : elsewhere;
  const io::Format format = io::format_of(path);
  const bool clips = luminance && (format == io::Format::png || format == io::Format::pgm);
  if (const auto warning = clips ? clipping(image, path, units) : std::nullopt) warn(*warning);
  others.push_back({path, encode(image, luminance, path)});
  io::write_files(others);
}

}  // namespace cli
