// The options for reading and writing images, which several commands share.
#pragma once

#include <percept/io/image_options.hpp>

#include "cli/catalogue.hpp"

namespace cli {

class ImageReader {
 public:
  void declare(Parameters& parameters);
  template <percept::Real T>
  Image<T> read(const std::string& path) const;

 private:
  percept::io::ReadOptions options_;
  std::string range_;
};

/// A mask whose labels 1, 2, ... are the file's distinct non-zero values, in rising order.
percept::Mask read_mask(const std::string& path);

/// The same, for a mask that must have exactly the targets 1 and 2.
percept::Mask read_targets(const std::string& path);

class ImageWriter {
 public:
  void declare(Parameters& parameters);
  /// Fails now, before any long work, if writing would.
  void check() const;
  /// Writes `image` and `others`, all or none.
  void write(const Image<double>& image, bool luminance,
             std::vector<percept::io::File> others = {}) const;

 private:
  std::string path_;
  Index depth_ = 8;
};

}  // namespace cli
