// Raman (2017): receptive fields, filling-in, its anisotropy, and appendices C and D.
#include "papers/support/raman2017_anisotropy.hpp"

using namespace raman;

namespace {

/// Halfway from a round field to a pure grating.
constexpr double oriented = 0.5;

std::vector<const Study*> distinct(const Study& all, const Study& stated) {
  if (all.preset == stated.preset) return {&all};
  return {&all, &stated};
}

void fields(Paper& paper, const Study& all, const Study& stated) {
  std::vector<io::Panel> sheets;
  for (const Study* s : distinct(all, stated)) {
    census(paper, *s);
    for (const Index level : {0, 1})
      sheets.push_back(
          mosaic(concat("level ", level + 1, ", ", name_of(s->preset)), s->net, level));
  }
  paper.page.heading("Receptive fields (Fig. 3.5)").images(sheets, 265);
  const auto judge = [&](const std::string& claim, const std::string& where,
                         const Samples& values) {
    paper.claim(claim, where, "selectivity " + spread(values, 2), above(values, oriented));
  };
  judge("level 1 learns Gabor-like fields", "3.3, Fig. 3.5a", all("selectivity 1"));
  judge("level 1 learns them with the printed parameters", "3.3, Fig. 3.5a",
        stated("selectivity 1"));
  judge("level 2 learns long bars", "3.3, Fig. 3.5b", all("selectivity 2"));
}

void completion(Paper& paper, const Study& all, const Study& stated) {
  const Series bars = shifting();
  paper.page.heading("The shifting bar (Fig. 3.6)");
  gallery(paper, all.net, bars, 3);
  std::vector<io::Series> curves;
  for (const Study* s : distinct(all, stated))
    curves.push_back({name_of(s->preset), bars.x, s->curve("fill", bars.x)});
  curves.push_back({"intact", bars.x, all.curve("intact fill", bars.x), io::Mark::dashed});
  paper.page.plot({"Fill", "last column of the bar", "fill", curves});
  // The thesis counts a bar as seen from half of its strength (4.3.2.4).
  for (const auto& [suffix, s] :
       {std::pair{"", &all}, {", with the printed parameters", &stated}}) {
    const Samples half = (*s)("fill 14") / (*s)("intact fill 27");
    const Samples whole = (*s)("fill 27") / (*s)("intact fill 27");
    paper.claim(concat("a bar completes once it crosses the blind spot", suffix), "3.3.1, Fig. 3.6",
                concat("share of the intact fill: ", spread(half, 2), " before, ", spread(whole, 2),
                       " after"),
                std::min(below(half, 0.5), above(whole, 0.5)));
  }
  const double drift = (all("top 3 10") - all("top 3 18")).abs().maxCoeff();
  paper.built_in("the response is constant while the end is hidden", "3.3.1, Fig. 3.8",
                 "changes by " + fixed(drift, 4), drift < 1e-3);
  const Samples alone = all("fill alone") / all("fill 27");
  paper.claim("completion rests on feedback from level 2", "3.4, 5.2",
              "with no level 2, fill is " + spread(alone, 2) + " times as large",
              below(alone, 0.5));
}

/// The first network's responses to the whole bar, and its leading units as the bar grows.
void plot_units(Paper& paper, const Net& net) {
  const Series bars = shifting();
  const Inference<float> state = show(net, bars.stimuli);
  const Image<double> blind = central_responses(net, state);
  const Image<double> intact = central_responses(net, show(net, bars.stimuli, false));
  const Image<double> upper = state.responses[1].cast<double>();
  paper.page.heading("Single units (Figs 3.7 to 3.9)")
      .plot({"Level 1, whole bar",
             "central unit",
             "r",
             {{"blind spot", {}, io::to_vector(blind.bottomRows(1)), io::Mark::dots},
              {"intact", {}, io::to_vector(intact.bottomRows(1)), io::Mark::dots}}})
      .plot({"Level 2, whole bar",
             "unit",
             "r",
             {{"", {}, io::to_vector(upper.bottomRows(1)), io::Mark::dots}}});
  std::vector<io::Panel> panels;
  for (const Index unit : strongest(intact.bottomRows(1).abs().transpose(), 3)) {
    panels.push_back(field_panel(concat("level 1, unit ", unit), tile_field(net, central, unit)));
    paper.page.plot(
        {panels.back().caption,
         "last column of the bar",
         "|r|",
         {{"blind spot", bars.x, io::to_vector(blind.col(unit).abs())},
          {"intact", bars.x, io::to_vector(intact.col(unit).abs()), io::Mark::dashed}}});
  }
  const Index leader = strongest(upper.bottomRows(1).abs().transpose(), 1)[0];
  panels.push_back(field_panel(concat("level 2, unit ", leader), net.field(1, leader)));
  paper.page
      .plot({panels.back().caption,
             "last column of the bar",
             "|r|",
             {{"", bars.x, io::to_vector(upper.col(leader).abs())}}})
      .images(panels, 130);
}

void units(Paper& paper, const Study& all) {
  plot_units(paper, all.net);
  const Samples shared = all("share of the intact eight");
  paper.claim("the same few units respond as in the intact network", "3.3.1, Fig. 3.7",
              concat("its leading 8 of 64 carry ", spread(shared, 2),
                     " of the squared response; correlation ", spread(all("correlation"), 2)),
              above(shared, 0.5));
  const Samples rise =
      (all("top 3 27") - all("top 3 14")) / (all("intact top 3 27") - all("top 3 14"));
  paper.claim("they come close to their intact response", "3.3.1, Fig. 3.8",
              "they rise " + spread(rise, 2) + " of the way", above(rise, 0.5));
  const Samples plateau = all("level 2 14") / all("level 2 27");
  paper.claim("the leading unit of level 2 jumps too", "3.3.1, Fig. 3.9",
              "half a bar gives " + spread(plateau, 2) + " of its response", below(plateau, 0.5));
  paper.claim("the leading units have horizontal fields", "3.3.1, Figs 3.8, 3.9",
              concat("degrees from horizontal: level 1 ", spread(all("top 3 tilt"), 1),
                     ", level 2 ", spread(all("level 2 tilt"), 1)),
              std::min(below(all("top 3 tilt"), 22.5), below(all("level 2 tilt"), 22.5)));
}

void summation(Paper& paper, const Study& all, const Study& stated) {
  io::Table sums{{"preset", "a", "b", "c", "a + b", "ab"}};
  for (const Study* s : distinct(all, stated)) {
    sums.add(name_of(s->preset), spread((*s)("a")), spread((*s)("b")), spread((*s)("c")),
             spread((*s)("a") + (*s)("b")), spread((*s)("ab")));
  }
  for (const Study* s : {&all, &stated}) {
    paper.claim(concat("both halves give more than their sum",
                       s == &all ? "" : ", with the printed parameters"),
                "3.3.1, Fig. 3.10", "ab / (a + b) = " + spread((*s)("ratio"), 2),
                above((*s)("ratio"), 1 + least));
  }
  paper.page.heading("More than the sum (Fig. 3.10)")
      .text(
          "Mean response of the eight most active central units to each half of the bar, and to "
          "both. The text does not define c; we take it for a bar inside the spot, which by "
          "construction gives nothing.")
      .table(sums);
}

void appendices(Paper& paper, const Study& all, const Patches& photographs) {
  paper.page.heading("Weak input in the blind spot (appendix C)");
  for (const double strength : {0.7, 0.5}) {
    const Study weak = study(paper, concat("strength-", strength), photographs,
                             {.preset = all.preset, .trainings = 5, .strength = strength});
    paper.page.images({mosaic(concat("level 1, strength ", strength), weak.net, 0),
                       mosaic("level 2", weak.net, 1)},
                      265);
    // Weights in the spot are weakened if they lie nearer to the strength than to 1.
    const double between = (1 + strength) / 2;
    const Samples first = weak("spot weights 1") / all("spot weights 1").mean();
    const Samples second = weak("spot weights 2") / all("spot weights 2").mean();
    paper.claim(concat("level 1 is alike but weaker at strength ", strength), "Fig. C.1",
                concat("selectivity ", spread(weak("central selectivity"), 2),
                       ", weights in the spot ", spread(first, 2)),
                std::min(above(weak("central selectivity"), oriented), below(first, between)));
    paper.claim(concat("level 2 is unaffected at strength ", strength), "Fig. C.1",
                "weights in the spot " + spread(second, 2), above(second, between));
  }
  Random random(1234);
  const Image<float> batch =
      PatchSource<float>(photographs).sample(10, random, all.net.architecture().contrast);
  paper.page.heading("Natural patches (appendix D)");
  gallery(paper, all.net, make_series("patch", 0, 9, 1, [&](Index i) -> Image<float> {
            return Image<float>::Map(&batch(i, 0), 30, 30);
          }));
  paper.claim(
      "only simple patches fill in", "Fig. D.1",
      concat("cosine with the patch: intact ", spread(all("intact cosine"), 2), ", simple ",
             spread(all("simple cosine"), 2), ", complex ", spread(all("complex cosine"), 2)),
      std::min({above(all("intact cosine"), 0.5), above(all("simple cosine"), 0.5),
                below(all("complex cosine"), 0.5)}));
}

void judge_claims(Paper& paper, PredictivePreset preset) {
  const Patches photographs =
      load({"camera", "dandelions", "dogs", "meadow", "pagoda", "peaks", "stream", "sunset"});
  const Study all = study(paper, "chapter-3", photographs, {preset, 20});
  const Study stated = as_printed(paper, "chapter-3", photographs, all, 3);
  fields(paper, all, stated);
  completion(paper, all, stated);
  units(paper, all);
  summation(paper, all, stated);
  chapter_4(paper, photographs, preset);
  appendices(paper, all, photographs);
}

void reproduce(Paper& paper) {
  paper.page.text(
      "The first half of this page uses the working preset, which departs from the thesis, and the "
      "stated one where it says so. The second half repeats it with the scaled preset. Unless it "
      "says otherwise, training is on all eight photographs. Fill is the darkness seen at the "
      "centre of the blind spot, where "
      "the bar has 1. A difference in fill counts from 0.05.");
  judge_claims(paper, PredictivePreset::working);
  paper.page.heading("The scaled preset")
      .text(
          "It keeps every printed value, and gives the prior a scale. So the four claims about the "
          "printed parameters are judged on the same trainings as the rest.");
  paper.begin_setting("preset scaled");
  judge_claims(paper, PredictivePreset::scaled);
}

}  // namespace

int main(int argc, char** argv) {
  return Paper::main(argc, argv, "raman2017",
                     "Raman (2017): predictive coding and filling-in at the blind spot", reproduce);
}
