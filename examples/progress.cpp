// Run a model on a file, watch it work, and give up if it takes too long.
#include <chrono>
#include <iostream>
#include <percept/io/image.hpp>
#include <percept/models/neural_field.hpp>

int main(int argc, char** argv) {
  using Clock = std::chrono::steady_clock;
  const auto deadline = Clock::now() + std::chrono::minutes(1);
  const auto watch = [&](const percept::Status& status) {
    std::cout << status.stage << ' ' << status.done << '\n';
    return Clock::now() < deadline;
  };
  try {
    const auto image = percept::io::read_image(argc > 1 ? argv[1] : PERCEPT_DATA_DIR "/camera.png");
    const auto seen = percept::lhe2d({.sigma_mu = 2, .sigma_omega = 20})(image, watch);
    percept::io::write_image("seen.png", seen.percept, {.depth = 16});
    return 0;
  } catch (const std::exception& error) {  // A bad file, bad options, or percept::Cancelled.
    std::cerr << error.what() << '\n';
    return 1;
  }
}
