// A user's plug-in, from the headers alone. It starts our threads and fills our cache.
#include <percept/models/odog.hpp>

/// FLODOG at the middle of a grey square on black.
extern "C" float plugin_brightness() {
  percept::set_threads(3);
  percept::Image<float> image = percept::Image<float>::Zero(30, 30);
  image.block(10, 10, 10, 10) = 0.5F;
  return percept::flodog(2)(image).percept(15, 15);
}
