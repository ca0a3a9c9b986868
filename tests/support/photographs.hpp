// The bundled photographs.
#pragma once

#include <percept/io/image.hpp>

namespace support {

inline percept::Image<double> photograph(const std::string& name) {
  return percept::io::read_image<double>(PERCEPT_DATA_DIR "/" + name + ".png");
}

}  // namespace support
