// A field that you step yourself: through the frames of a movie, and with a stepper of your own.
#include <iostream>
#include <percept/io/movie.hpp>
#include <percept/models/neural_field.hpp>

using namespace percept;

namespace {

Image<float> bar_at(Index col) {
  Image<float> frame = Image<float>::Constant(48, 96, 0.3F);
  frame.middleCols(col, 8) = 0.8F;
  return frame;
}

/// The midpoint rule, which is of second order where Euler's is of first.
void midpoint_step(auto& run, float dt) {
  Volume<float> state = run.field();
  state.values() += dt / 2 * run.rate(state).values();
  state.values() = run.field().values() + dt * run.rate(state).values();
  run.set_field(state);
}

}  // namespace

int main() {
  auto run = wc2d().start(bar_at(0));
  io::MovieWriter movie("trail.png", {.fps = 15});
  for (Index col = 0; col <= 80; col += 4) {
    run.show(bar_at(col));
    run.advance(2);
    movie.add(run.percept());
  }
  movie.finish();
  std::cout << "the trail behind the bar: " << run.percept()(24, 76) - run.percept()(24, 91)
            << '\n';

  auto euler = run;  // A copy goes its own way.
  auto exact = run;
  euler.advance(4);
  for (int i = 0; i < 4; ++i) midpoint_step(run, 0.15F);
  for (int i = 0; i < 60; ++i) midpoint_step(exact, 0.01F);
  std::cout << "error of Euler steps: " << (euler.percept() - exact.percept()).abs().maxCoeff()
            << '\n'
            << "error of midpoint steps: " << (run.percept() - exact.percept()).abs().maxCoeff()
            << '\n';
  return 0;
}
