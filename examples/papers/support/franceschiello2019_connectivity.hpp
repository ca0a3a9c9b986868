// Section 2.3: the connectivity among orientations and scales, and the activity of Eq. 4.
#pragma once

#include <percept/models/geometry.hpp>

#include "papers/support/paper.hpp"

namespace franceschiello {

using namespace percept;

/// Fig. 5: the fans of X1 + k X2 and X3 + k X4, seen in the plane.
inline io::Plot connectivity_fans() {
  io::Plot plot{"Integral curves from a horizontal cell",
                "x",
                "y",
                {{"X1 + k X2", {}, {}}, {"X3 + k X4", {}, {}}}};
  for (std::size_t fan = 0; fan < 2; ++fan) {
    io::Series& series = plot.series[fan];
    for (int n = -3; n <= 3; ++n) {
      const double k = n / 5.0;
      for (int step = -10; step <= 10; ++step) {
        const auto weights = fan == 0 ? std::array{1.0, k, 0.0, 0.0} : std::array{0.0, 0.0, 1.0, k};
        const CorticalPoint at = integral_curve({0, 0, 0, 0.8}, weights, step / 10.0);
        series.x.push_back(at.x);
        series.y.push_back(at.y);
      }
      series.x.push_back(0);
      series.y.push_back(NAN);
    }
  }
  return plot;
}

/// Non-maxima suppression: the strongest cell of each hypercolumn.
inline Image<float> strongest(const Volume<float>& field) {
  Image<float> top = field.plane(0);
  for (Index k = 1; k < field.channels(); ++k) top = top.max(field.plane(k));
  return top;
}

inline void connectivity(papers::Paper& paper) {
  constexpr Index middle = 32;
  constexpr Index side = 2 * middle + 1;
  std::vector<io::Panel> panels;
  const auto show = [&](const std::string& caption, const Image<float>& image) {
    panels.emplace_back(caption, -image, io::Range{-double(image.maxCoeff()), 0});
  };
  std::vector<double> elongations;
  for (const double scale : {0.3, 2.0}) {
    Volume<float> cell(Shape{8, side, side});
    cell.values().setZero();
    cell(0, middle, middle) = 1;
    CorticalKernel({.scales = {scale}, .unit = scale < 1 ? 44.0 : 3.3}).smooth(cell);
    const Image<float> reach = strongest(cell);
    elongations.push_back(reach.row(middle).sum() / reach.col(middle).sum());
    show(papers::concat("a horizontal cell of scale ", scale, "; root of the weights"),
         reach.sqrt());
  }
  paper.claim("connections are co-axial at fine scales and trans-axial at coarse ones", "Fig. 5",
              "length over width " + papers::fixed(elongations, 2),
              elongations[0] > 1.5 && elongations[1] < 1 / 1.5);

  // Eq. 2, by Gabor filters whose size is the scale's.
  const CorticalOptions options;
  Image<float> broken = Image<float>::Ones(side, side);
  broken.row(middle).segment(4, 21) = broken.row(middle).segment(40, 21) = 0;
  Volume<float> output(Shape{options.orientations * std::ssize(options.scales), side, side});
  for (Index first = 0; const double scale : options.scales) {
    const auto energy = GaborLift({options.orientations, 12 * scale, 6 * scale}).energy(broken);
    output.values().middleRows(first, options.orientations) =
        energy.values() / energy.values().maxCoeff();
    first += options.orientations;
  }
  const auto found = stationary_activity(output, CorticalKernel(options));
  const Image<float> before = strongest(output);
  const Image<float> after = strongest(found.activity);
  show("a broken line: the filters' output", before);
  show("the activity of Eq. 4", after);
  // Both points are 8 pixels from the line.
  const std::vector<double> shares{before(middle, middle) / before(middle, 14),
                                   after(middle, middle) / after(middle, 14),
                                   after(middle - 8, 14) / after(middle, 14)};
  paper.claim("the stationary activity spreads along a contour, into a gap", "Eq. 4",
              "of that on the line: output in the gap, activity in the gap and beside the line " +
                  papers::fixed(shares, 2),
              found.stepping.converged && shares[1] > 2 * std::max(shares[0], shares[2]));
  paper.page.heading("Connectivity in orientation and scale (section 2.3, Eq. 4)")
      .text(
          "The paper recalls this connectivity, gives no constants for it, and then drops "
          "orientation. The constants here are ours, and neither illusion model uses it.")
      .plot(connectivity_fans())
      .images(panels, 265);
}

}  // namespace franceschiello
