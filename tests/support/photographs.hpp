// The bundled photographs.
#pragma once

#include <percept/io/detail/png.hpp>

namespace support {

inline percept::Image<double> photograph(const std::string& name) {
  return percept::detail::decode_png(percept::io::read_file(PERCEPT_DATA_DIR "/" + name + ".png"),
                                     {});
}

}  // namespace support
