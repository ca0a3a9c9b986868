// Reading discs and lines from pixels, on figures whose geometry is known.
#include <percept/core/random.hpp>
#include <percept/figures/picking.hpp>
#include <percept/stimuli/geometric.hpp>

#include "support/arrays.hpp"
#include "support/catch.hpp"

namespace drawing_test {

using namespace percept;
using detail::Place;
using support::mentions;

/// Paints the pixels whose centres are `inside`, with no anti-aliasing.
void paint(Image<float>& image, float grey, const std::function<bool(Place)>& inside) {
  for (Index row = 0; row < image.rows(); ++row) {
    for (Index col = 0; col < image.cols(); ++col) {
      if (inside(detail::place(double(row), double(col)))) image(row, col) = grey;
    }
  }
}

void paint(Image<float>& image, float grey, const Segment& line, double width) {
  const double length = std::abs(detail::span_of(line));
  const Place turn = std::conj(detail::span_of(line)) / length;
  paint(image, grey, [&](Place at) {
    const Place local = (at - detail::start_of(line)) * turn;
    return local.real() > 0 && local.real() < length && std::abs(local.imag()) < width / 2;
  });
}

void paint(Image<float>& image, float grey, const DrawnDisc& disc) {
  paint(image, grey, [&](Place at) {
    const double depth =
        disc.diameter / 2 - std::sqrt(std::norm(at - detail::place(disc.row, disc.col)));
    return depth > 0 && (disc.stroke == 0 || depth < disc.stroke);
  });
}

/// How far the ends of the nearest line that was read are from those of `line`.
double miss(const Drawing& drawing, const Segment& line) {
  using namespace detail;
  double least = 1e9;
  for (const auto& [ends, width] : drawing.lines) {
    const auto apart = [&, &found = ends](Place from, Place to) {
      return std::max(std::abs(start_of(found) - from), std::abs(end_of(found) - to));
    };
    least =
        std::min({least, apart(start_of(line), end_of(line)), apart(end_of(line), start_of(line))});
  }
  return least;
}

TEST_CASE("a Brentano figure is read as its eight strokes, at any turn and width") {
  const double width = GENERATE(1.2, 3.0, 7.0);
  const double slant = GENERATE(0.35, 0.8, 1.2);
  const Place way = std::polar(1.0, GENERATE(0.0, 0.5, 2.0));
  CAPTURE(width, slant, way);
  std::vector<Segment> strokes;
  for (const int k : {-1, 0, 1}) {
    const Place vertex = Place(190.3, -185.2) + 120.0 * k * way;
    if (k < 1) strokes.push_back(detail::segment(vertex, vertex + 120.0 * way));
    for (const double angle : {-slant, slant})
      strokes.push_back(
          detail::segment(vertex, vertex + (k == 0 ? 50.0 : -50.0) * std::polar(1.0, angle) * way));
  }
  Image<float> image = Image<float>::Ones(371, 383);
  for (const Segment& stroke : strokes) paint(image, 0, stroke, width);
  const Drawing drawing = read_drawing(image);
  CHECK((drawing.lines.size() == 8 && drawing.discs.empty() && drawing.edges.empty()));
  for (const Segment& stroke : strokes) CHECK(miss(drawing, stroke) < 2);
}

TEMPLATE_TEST_CASE("discs that touch, overlap or lie in rings are read through noise", "", float,
                   double) {
  const std::vector<DrawnDisc> discs{{50, 40.5, 50}, {52, 80.5, 30},       {120.4, 130, 60},
                                     {100, 160, 44}, {70, 250.7, 90, 1.5}, {75, 255, 36}};
  Image<float> image = Image<float>::Constant(171, 311, 0.2F);
  for (float grey = 1; const DrawnDisc& disc : discs) paint(image, grey = 1.6F - grey, disc);
  Random random(3);
  for (Index i = 0; i < image.size(); ++i) image(i) += float(0.02 * random.normal());
  const Drawing drawing = read_drawing(255 * image.cast<TestType>());
  REQUIRE(drawing.discs.size() == discs.size());
  for (std::size_t i = 0; i < discs.size(); ++i) {
    const DrawnDisc& found = drawing.discs[i];
    CHECK(std::hypot(found.row - discs[i].row, found.col - discs[i].col) < 0.3);
    CHECK(found.diameter == Approx(discs[i].diameter).margin(discs[i].stroke > 0 ? 1.5 : 0.4));
    CHECK((found.stroke > 0) == (discs[i].stroke > 0));
  }
  CHECK(drawing.lines.empty());
  CHECK(pick(drawing, Pixel{75, 255}).discs.at(0).diameter < 40);
  CHECK(pick(drawing, Pixel{35, 250}).discs.at(0).diameter > 80);
  CHECK_THROWS_WITH(pick(drawing, Pixel{160, 10}), mentions("no target"));
}

TEST_CASE("a line passes through other lines, and stops at a shape of any grey") {
  const Drawing hatched = read_drawing(stimuli::zollner<float>().image);
  CHECK(hatched.lines.size() == 4 + 4 * 19);
  CHECK(miss(hatched, {135.5, 55.5, 135.5, 455.5}) < 1);

  const double bar = GENERATE(30, 70);
  Image<float> image = Image<float>::Ones(241, 221);
  paint(image, 0, {40, 30.5, 200, 190.5}, 2);
  paint(image, GENERATE(0.0F, 0.6F), {10, 110.5, 230, 110.5}, bar);
  const Drawing drawing = read_drawing(image);
  CHECK(miss(drawing, {40, 30.5, 120 - bar / 2, 110.5 - bar / 2}) < 1.5);
  CHECK(miss(drawing, {120 + bar / 2, 110.5 + bar / 2, 200, 190.5}) < 1.5);
  CHECK(drawing.edges.size() == (bar > 55 ? 4 : 0));
}

TEST_CASE("the shaft of a dumbbell ends at its discs, however thick it is") {
  const double width = GENERATE(1.5, 4.0, 7.0, 10.0);
  const double diameter = GENERATE(30.0, 50.0);
  CAPTURE(width, diameter);
  Image<float> image = Image<float>::Ones(121, 400);
  paint(image, 0, {60.2, 70, 60.2, 330}, width);
  for (const double col : {80 - diameter / 2, 320 + diameter / 2})
    paint(image, 0, DrawnDisc{60.2, col, diameter});
  CHECK(miss(read_drawing(image), {60.2, 80, 60.2, 320}) < 2.5);
}

TEST_CASE("a curve that is no circle is counted as unread") {
  Image<float> image = Image<float>::Ones(101, 161);
  paint(image, 0,
        [](Place at) { return std::hypot((at.real() - 80) / 60, (at.imag() + 50) / 30) < 1; });
  const Drawing drawing = read_drawing(image);
  CHECK((drawing.discs.empty() && drawing.lines.empty()));
  CHECK(drawing.unread > 0.3);
}

TEST_CASE("a mask picks what lies under it, or the part that does") {
  const Drawing drawing{{{30, 30, 20}, {30, 30, 40, 2}},
                        {{{80, 10, 80, 90}, 3}, {{60, 10, 99, 10}, 3}}};
  Mask mask = Mask::Zero(100, 100);
  mask(30, 30) = 1;
  mask.block(78, 50, 5, 45) = 2;
  mask.block(0, 70, 10, 10) = 3;
  CHECK(pick(drawing, mask, 1).discs.at(0).diameter == 20);
  const Segment part = pick(drawing, mask, 2).lines.at(0);
  CHECK((std::abs(part.col0 - 50) < 2 && part.col1 == 90));
  CHECK_THROWS_WITH(pick(drawing, mask, 3), mentions("label 3"));
  mask.setOnes();
  CHECK((pick(drawing, mask, 1).discs.size() == 2 && pick(drawing, mask, 1).lines.size() == 2));
}

}  // namespace drawing_test
