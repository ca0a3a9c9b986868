// Chapter 4 of Raman (2017), at its own sizes: tolerance, anisotropy, and where they come from.
#pragma once

#include <percept/analysis/anova.hpp>

#include "papers/support/raman2017_study.hpp"

namespace raman {

/// The position at which y first crosses `level`, by linear interpolation; the last if it never
/// does.
inline double crossing(const Samples& y, double level) {
  for (Index i = 1; i < y.size(); ++i) {
    if ((y[i] > level) != (y[0] > level)) return double(i) - (y[i] - level) / (y[i] - y[i - 1]);
  }
  return double(y.size() - 1);
}

/// Section 4.3.2.4: where the mean fill halves, in pixels or degrees.
inline Samples tolerated(const Study& s, const std::string& direction, const Series& series) {
  const auto halves = [](const Samples& y) { return crossing(y, y[0] / 2); };
  const Image<double> curves = s.curves(direction + " " + series.name, series.x);
  if (series.name != "shift") return 10 * jackknife(curves, halves);
  return jackknife(curves, [&](const Samples& y) {
    return (halves(y.tail(4)) + halves(y.head(4).reverse())) / 2;
  });
}

/// The same section: where the mean fill reaches half of the largest vertical one.
inline Samples shortest(const Study& s, const std::string& direction, const Series& series) {
  Image<double> both(std::ssize(s.table.rows), 2 * std::ssize(series.x));
  both << s.curves(direction + " extension", series.x), s.curves("V extension", series.x);
  return jackknife(both, [](const Samples& y) {
    return crossing(y.head(y.size() / 2), y.tail(y.size() / 2).maxCoeff() / 2);
  });
}

inline void misalignment(Paper& paper, const Study& s, const std::string& suffix) {
  const Image<double> fill = s.curves("H shift", tolerances()[1].x);
  Verdict verdict = Verdict::reproduced;
  for (const Index step : {0, 1, 2}) {
    verdict = std::min({verdict, above(fill.col(step + 1) - fill.col(step), 0),
                        above(fill.col(5 - step) - fill.col(6 - step), 0)});
  }
  paper.claim("each pixel of misalignment weakens filling-in" + suffix, "4.3.1, Fig. 4.3",
              "fill " + fixed(io::to_vector(fill.colwise().mean()), 2), verdict);
}

inline void tolerance(Paper& paper, const Study& all) {
  paper.page.heading("Expansion, misalignment and rotation (Figs 4.3, 4.4 and 4.6)");
  const auto series = tolerances();
  for (const Series& one : series) gallery(paper, all.net, one);
  paper.claim("filling-in starts only beyond a minimum length", "4.3.2.2, Fig. 4.6",
              concat("fill ", spread(all("H extension 1"), 2), " at one pixel, ",
                     spread(all("H extension 10"), 2), " at ten"),
              std::min(below(all("H extension 1"), least), above(all("H extension 10"), least)));
  misalignment(paper, all, "");
  for (const Series& turned : {series[2], series[3]}) {
    const Image<double> fill = all.curves("H " + turned.name, turned.x);
    Verdict verdict = above(fill.col(0) - fill.col(9), least);
    for (Index i = 1; i < 9; ++i)
      verdict = std::min(verdict, below(fill.col(9) - fill.col(i), least));
    paper.claim("fill falls with " + turned.name + ", and stays down", "4.3.1, Fig. 4.4",
                "fill from 0 to 90 degrees: " + fixed(io::to_vector(fill.colwise().mean()), 2),
                verdict);
  }
}

inline io::Series histogram(const std::string& label, const Study& s) {
  return {label, Orientations::bins(), s.curve("units at", Orientations::bins())};
}

inline io::Series histogram(const std::string& label, const Orientations& contours) {
  io::Series series{label, Orientations::bins(), {}, io::Mark::dashed};
  for (const double degrees : series.x) series.y.push_back(contours.share(degrees, 2.5));
  return series;
}

inline Orientations contours_of(const Patches& images) {
  Orientations contours;
  for (const Image<float>& image : images) {
    const Image<float> white = whiten(image);
    contours.add(Image<float>(white / std::sqrt(white.square().mean())));
  }
  return contours;
}

inline void preferred_orientations(Paper& paper, const Study& all, const Patches& images) {
  paper.page.heading("Preferred orientations (Fig. 4.1)")
      .images({mosaic("64 of the 130 central units", all.net, 0)}, 265)
      .plot({"Orientations, in bins of 5 degrees",
             "degrees from horizontal",
             "share",
             {histogram("level 1", all), histogram("contours", contours_of(images))}});
  const Samples h = all("horizontal units");
  const Samples v = all("vertical units");
  const Samples oblique = all("oblique units");
  paper.claim("more units are horizontal than vertical, and vertical than oblique",
              "4.3.2.1, Fig. 4.1b", "shares " + fixed({h.mean(), v.mean(), oblique.mean()}),
              std::min(above(h - v, 0), above(v - oblique, 0)));
  paper.claim("the horizontal peak is the sharper", "4.3.2.5, Fig. 4.1b",
              concat("RMS width in degrees: H ", spread(all("horizontal width"), 2), ", V ",
                     spread(all("vertical width"), 2)),
              above(all("vertical width") - all("horizontal width"), 0));
}

inline void variances(Paper& paper, const Study& s) {
  io::Table anovas{{"experiment", "effect", "F", "thesis", "df", "error df", "p"}};
  const std::array<std::array<double, 3>, 3> printed{
      {{933.93, 585, 24.09}, {175.91, 81.96, 26.53}, {334.4, 104.66, 13.12}}};
  for (std::size_t e = 0; e < 3; ++e) {
    const Series series = tolerances()[e];
    Volume<double> data(Shape{std::ssize(s.table.rows), std::ssize(series.x), 2});
    for (Index i = 0; i < data.shape().pixels(); ++i) {
      data.values().col(i) =
          s(concat(i % 2 == 0 ? "H " : "V ", series.name, " ", series.x[std::size_t(i / 2)]));
    }
    const Anova anova = two_way_anova(data);
    for (std::size_t i = 0; const auto& [effect, test] : {std::pair{series.name, anova.rows},
                                                          {"configuration", anova.cols},
                                                          {"interaction", anova.interaction}}) {
      anovas.add(series.name, effect, fixed(test.f, 1), fixed(printed[e][i++], 1), test.df,
                 test.error_df, strings::to_text(test.p, 3));
    }
    const double worst = std::max({anova.rows.p, anova.cols.p, anova.interaction.p});
    const Verdict otherwise = paper.quick ? Verdict::undecided : Verdict::not_reproduced;
    paper.claim(
        concat(series.name, ", configuration and their interaction all matter, either way round"),
        "4.3.2.2, 4.3.2.3: p < 0.001", "largest p " + strings::to_text(worst, 2),
        worst < 0.001 ? Verdict::reproduced : otherwise);
  }
  paper.page.table(anovas);
}

inline void anisotropy(Paper& paper, const Study& s) {
  paper.page.heading("Horizontal against vertical (Figs 4.6 to 4.9)");
  const auto series = tolerances();
  for (const Series& one : series) {
    paper.page.plot({"Fill against " + one.name,
                     one.name,
                     "fill",
                     {{"horizontal", one.x, s.curve("H " + one.name, one.x)},
                      {"vertical", one.x, s.curve("V " + one.name, one.x)}}});
  }
  variances(paper, s);
  const auto pair = [](const Samples& h, const Samples& v, int decimals) {
    return concat("H ", spread(h, decimals), ", V ", spread(v, decimals));
  };
  paper.claim("horizontal bars fill in better", "4.3.2.2, Fig. 4.6", s.both(),
              above(s.advantage(), least));
  Samples h = shortest(s, "H", series[0]);
  Samples v = shortest(s, "V", series[0]);
  paper.claim("horizontal bars can be shorter", "4.3.2.4, Fig. 4.9b", pair(h, v, 1) + " pixels",
              above(v - h, 0));
  h = tolerated(s, "H", series[1]);
  v = tolerated(s, "V", series[1]);
  paper.claim("vertical bars tolerate more shift", "4.3.2.4, Fig. 4.9d", pair(h, v, 2) + " pixels",
              above(v - h, 0));
  for (const Series& turned : {series[2], series[3]}) {
    h = tolerated(s, "H", turned);
    v = tolerated(s, "V", turned);
    // The gap must be nearer to the printed 5 degrees than to none, and each angle nearer to its
    // own printed value than to the other.
    paper.claim("vertical bars tolerate more " + turned.name, "4.3.2.4: by 5 degrees",
                "by " + spread(v - h, 1), above(v - h, 2.5));
    paper.claim("the tolerated " + turned.name + " is as printed", "4.3.2.4: 19 and 24 degrees",
                pair(h, v, 1), std::min(within(h, 16.5, 21.5), within(v, 21.5, 26.5)));
  }
  const auto obliques = [&](const std::string& spot) {
    return concat(
        "H, V, oblique: ",
        fixed({s(spot + " H").mean(), s(spot + " V").mean(), s(spot + " oblique").mean()}, 2));
  };
  paper.claim("oblique bars fill in worst", "5.2, as a prediction", obliques("square"),
              std::min(above(s("square H") - s("square oblique"), least),
                       above(s("square V") - s("square oblique"), least)));
  paper.finding("oblique bars across a round spot, which hides as much of each", obliques("round"));
}

inline void balanced_images(Paper& paper, PredictivePreset preset) {
  const Image<float> camera = photograph("camera").cast<float>();
  const Patches images{camera, quarter_turn(camera)};
  const Study s = study(paper, "camera-and-quarter-turn", images, {preset, 20, 4});
  const Series shift = tolerances()[1];
  const Orientations contours = contours_of(images);
  paper.page.heading("An image and its quarter turn (Fig. 4.10)")
      .plot({"Orientations",
             "degrees from horizontal",
             "share",
             {histogram("level 1", s), histogram("contours", contours)}})
      .plot({"Fill against shift",
             "pixels clockwise",
             "fill",
             {{"horizontal", shift.x, s.curve("H shift", shift.x)},
              {"vertical", shift.x, s.curve("V shift", shift.x)}}});
  paper.claim("an image and its quarter turn give no bias", "4.3.2.5, Fig. 4.10d", s.both(),
              within(s.advantage(), -least, least));
  const double side = contours.skew() > 0 ? 1 : -1;
  paper.claim("the units keep the image's skew", "4.3.2.5, Fig. 4.10c",
              concat("degrees counter-clockwise: image ", fixed(contours.skew(), 2), ", units ",
                     spread(s("unit skew"), 2)),
              above(side * s("unit skew"), 0));
  const auto lean = [&](const std::string& direction) -> Samples {
    const Image<double> fill = s.curves(direction + " shift", shift.x);
    return (fill.leftCols(3) - fill.rightCols(3)).rowwise().mean();
  };
  paper.claim(
      "both curves of fill lean the same way as the image", "4.3.2.5, Fig. 4.10d",
      concat("counter-clockwise less clockwise: H ", spread(lean("H")), ", V ", spread(lean("V"))),
      std::min(above(side * lean("H"), 0), above(side * lean("V"), 0)));
}

/// Whether the bias in fill has the sign of the bias in the training images, on every set tried.
inline void other_images(Paper& paper, const Study& all, const Patches& photographs) {
  io::Table table{{"images", "horizontal contours", "vertical contours", "fill"}};
  Verdict verdict = Verdict::reproduced;
  std::string measured = "H less V:";
  const auto judge = [&](const std::string& name, const Patches& images, const Study& s) {
    const Orientations contours = contours_of(images);
    const double side = contours.share(0) > contours.share(90) ? 1 : -1;
    table.add(name, fixed(contours.share(0), 2), fixed(contours.share(90), 2), s.both());
    verdict = std::min(verdict, above(side * s.advantage(), least));
    measured += concat(table.rows.size() > 1 ? ", " : " ", name, " ", spread(s.advantage(), 2));
  };
  judge("all eight", photographs, all);
  Patches land = load({"meadow", "peaks", "stream", "sunset"});
  judge("landscapes", land, study(paper, "landscapes", land, {all.preset, 4, 4}));
  for (Image<float>& image : land) image = quarter_turn(image);
  judge("turned", land, study(paper, "landscapes-turned", land, {all.preset, 4, 4}));
  paper.page.heading("Does the bias follow the images? (section 4.3.2.5)").table(table);
  paper.claim("the bias follows the training images", "4.3.2.5", measured, verdict);
}

inline void picked_images(Paper& paper) {
  const Study six =
      study(paper, "six", load({"dandelions", "meadow", "pagoda", "peaks", "stream", "sunset"}),
            {PredictivePreset::working, 10, 4});
  const auto series = tolerances();
  paper.finding("six photographs, picked after all eight showed no horizontal advantage",
                concat(six.both(), "; vertical bars tolerate ",
                       spread(tolerated(six, "V", series[1]) - tolerated(six, "H", series[1]), 2),
                       " pixels and ",
                       spread(tolerated(six, "V", series[2]) - tolerated(six, "H", series[2]), 1),
                       " degrees more"));
}

inline void chapter_4(Paper& paper, const Patches& photographs, PredictivePreset preset) {
  const Study all = study(paper, "chapter-4", photographs, {preset, 40, 4});
  census(paper, all);
  preferred_orientations(paper, all, photographs);
  tolerance(paper, all);
  misalignment(paper, as_printed(paper, "chapter-4", photographs, all, 4),
               ", with the printed parameters");
  anisotropy(paper, all);
  balanced_images(paper, preset);
  other_images(paper, all, photographs);
  if (preset == PredictivePreset::working) picked_images(paper);
}

}  // namespace raman
