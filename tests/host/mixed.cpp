// Compiled twice into one program, for two processors.
#include <percept/transforms/dct.hpp>

namespace {

bool round_trips() {
  const percept::Image<float> image = percept::Image<float>::Random(37, 52);
  const percept::Dct dct;
  return (dct.synthesize(dct.analyze(image)) - image).abs().maxCoeff() < 1e-5F;
}

}  // namespace

bool other_file_works();
void other_file_throws();

#ifdef PERCEPT_HOST_MAIN
int main() {
  percept::set_threads(3);
  try {
    other_file_throws();
  } catch (const percept::InvalidArgument&) {
    return round_trips() && other_file_works() ? 0 : 1;
  }
  return 1;
}
#else
bool other_file_works() { return round_trips() && percept::threads() == 3; }
void other_file_throws() { percept::set_threads(0); }
#endif
