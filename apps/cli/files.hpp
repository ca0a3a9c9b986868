// Writing images, which several commands share.
#pragma once

#include "catalogue/folders.hpp"
#include "cli/command.hpp"

namespace cli {

/// Whether a file of this name holds whole numbers from black to white, and not raw values.
bool is_picture(const std::string& path);

/// Readies a grey percept for a file of that kind. What a model of light sees goes back through the
/// curve by which it was read.
void develop(Outcome& seen, const Model& model, const Input& input);

/// A warning, if much of `image` lies far outside [0, 1]. `units` describes the input.
std::optional<Notice> clipping(const Image<double>& image, const std::string& path,
                               const Notice& units);

class ImageWriter {
 public:
  void declare(Parameters& parameters);
  const std::string& path() const { return path_; }

  int depth() const { return int(depth_); }

  /// Fails now, before any long work, if writing would.
  void check() const { check(path_); }
  void check(const std::string& path, bool must_be_writable = true) const;

  /// The same, for an image that is to be in colour.
  static void check_colour(const std::string& path);

  /// The bytes of a file like `path` that holds `image`.
  std::string encode(const Image<double>& image, bool luminance, const std::string& path) const;

  /// Writes `image` and `others`, all or none. `units` describes the input, should it be clipped.
  void write(const Image<double>& image, bool luminance, std::vector<percept::io::File> others = {},
             const Notice& units = {}, const std::string& elsewhere = "") const;

  /// The same in colour.
  void write(const percept::ColourImage<double>& image, std::vector<percept::io::File> others = {},
             const Notice& units = {}, const std::string& elsewhere = "") const;

  /// Whether the user has said that pictures in colour hold linear light.
  bool linear() const;

 private:
  enum class MatVersion { five, hdf5 };

  const Parameters* parameters_ = nullptr;
  std::string path_;
  Index depth_ = 8;
  MatVersion mat_version_ = MatVersion::five;
};

}  // namespace cli
