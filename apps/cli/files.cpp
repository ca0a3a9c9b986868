#include "cli/files.hpp"

#include <percept/io/colour.hpp>
#include <percept/transforms/colour.hpp>

namespace cli {

namespace io = percept::io;

bool is_picture(const std::string& path) {
  const io::Format format = io::format_of(path);
  return format == io::Format::png || format == io::Format::pgm || format == io::Format::ppm;
}

void develop(Outcome& seen, const Model& model, const Input& input) {
  if (seen.exposure) {
    seen.percept *= *seen.exposure;
  } else if (model.colours() == Colours::light && input.srgb && seen.luminance) {
    seen.percept = percept::linear_to_srgb(seen.percept);
  }
}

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
           "Image to write: .png, .pgm or .ppm to look at; .npy, .mat, .tif or .csv for raw values")
      .required = true;
  parameters.add("depth", depth_, "Bits per sample of a PNG, PGM or PPM, 8 or 16");
  parameters.choice("mat-version", mat_version_,
                    {{"5", MatVersion::five}, {"7.3", MatVersion::hdf5}},
                    "Of a MAT file that is written");
}

void ImageWriter::check(const std::string& path, bool must_be_writable) const {
  if (depth_ != 8 && depth_ != 16) percept::detail::reject("--depth", depth_, "8 or 16");
  if (must_be_writable) io::require_writable(path);
  const io::Format format = io::format_of(path);
  if (parameters_->given("depth") && !is_picture(path))
    warn({codes::no_effect, "--depth has no effect: only PNG, PGM and PPM have one"});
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
  const bool clips = luminance && is_picture(path);
  if (const auto warning = clips ? clipping(image, path, units) : std::nullopt) warn(*warning);
  others.push_back({path, encode(image, luminance, path)});
  io::write_files(others);
}

void ImageWriter::check_colour(const std::string& path) {
  if (!io::holds_colour(io::format_of(path)))
    throw io::FileError(path, "that format holds no colour; use .png, .ppm, .tif, .npy or .mat");
}

bool ImageWriter::linear() const {
  const Parameter* const flag = parameters_->find("linear");
  return flag != nullptr && flag->get() == Value(true);
}

void ImageWriter::write(const percept::ColourImage<double>& image, std::vector<io::File> others,
                        const Notice& units, const std::string& elsewhere) const {
  const std::string& path = elsewhere.empty() ? path_ : elsewhere;
  check_colour(path);
  if (is_picture(path)) {
    if (const auto warning = clipping(percept::detail::interleaved(image), path, units))
      warn(*warning);
  }
  others.push_back(
      {path, io::encode_image(image, io::format_of(path),
                              {int(depth_), {}, mat_version_ == MatVersion::hdf5, linear()})});
  io::write_files(others);
}

}  // namespace cli
