// Zucker & Hummel: reconstruction against order and tau, the kernels, channel capacity,
// hyperacuity.
#include "papers/support/paper.hpp"
#include "papers/support/zucker_hummel_probes.hpp"

using namespace zucker;
using namespace papers;

namespace {

io::Panel close_up(const std::string& caption, const Image<double>& seen,
                   const Image<double>& truth) {
  return {caption + ": " + fixed(psnr(seen, truth), 1) + " dB", seen.block(80, 170, 160, 160)};
}

void resolution(Paper& paper, const Image<double>& camera) {
  const std::vector<double> orders{3, 5, 9, 17};
  const std::vector<double> taus{0.25, 0.5, 1, 2, 4};
  const auto table = paper.sweep(
      "order-tau", {SweepAxis::numbers("order", orders), SweepAxis::numbers("tau", taus)},
      [&](const SweepCell& cell) -> Measures {
        return {{"PSNR", psnr(ScaleSpace({.tau = cell.number("tau"),
                                          .order = Index(cell.number("order"))})(camera)
                                  .percept,
                              camera)}};
      });
  const Image<double> plain = ScaleSpace({.order = std::nullopt})(camera).percept;
  std::vector<io::Panel> panels{close_up("no back-solution", plain, camera)};
  io::Plot plot{"Reconstruction against tau", "tau", "PSNR, dB"};
  for (const double order : orders) {
    panels.push_back(close_up(concat("order ", order),
                              ScaleSpace({.order = Index(order)})(camera).percept, camera));
    plot.series.push_back(
        {concat("order ", order), taus, table.values("PSNR", {{"order", order}})});
  }
  auto by_order = table.values("PSNR", {{"tau", 1}});
  paper.page.heading("Order and tau")
      .text("A detail of the photograph (Lav Varshney, CC0) at tau = 1.")
      .images(panels)
      .plot(plot)
      .plot(
          {"Reconstruction against order, tau = 1", "order", "PSNR, dB", {{"", orders, by_order}}});
  by_order.insert(by_order.begin(), psnr(plain, camera));
  paper.claim("solving backwards sharpens, more with order", "the back-solution",
              fixed(by_order, 1) + " dB", rising(by_order));
  const auto by_tau = table.values("PSNR", {{"order", 9}});
  paper.built_in("the smallest field limits the resolution", "the summary of the method",
                 fixed(by_tau, 1) + " dB", falling(by_tau));
  const double fine = psnr(ScaleSpace({.tau = 1e-3})(camera).percept, camera);
  paper.built_in("the integral over scales inverts the Laplacian",
                 "the integral of v: up to a constant", fixed(fine, 1) + " dB at tau = 0.001",
                 fine > 60);
  const Image<double> patch = camera.block(80, 170, 128, 128);
  std::vector<double> contrasts;
  std::vector<double> losses;
  for (const double ratio : {2.0, 1.5, 1.2, 1.1}) {
    const Image<double> printed =
        ScaleSpace({.ratio = ratio, .weights = LadderWeights::printed})(patch).percept;
    contrasts.push_back(((printed - printed.mean()) * patch).sum() /
                        (patch - patch.mean()).square().sum());
    losses.push_back(std::abs(1 - contrasts.back()));
  }
  paper.built_in("the printed weights approximate the integral",
                 "the weighted sum; no ladder is given",
                 "contrast " + fixed(contrasts) + " at ratios 2, 1.5, 1.2, 1.1", falling(losses));
  const double sampled = psnr(ScaleSpace({.sampling = 1})(camera).percept, camera);
  paper.claim("coarse scales can be sampled coarsely", "the discretisation",
              fixed({sampled, by_tau[2]}, 2) + " dB with and without", sampled > by_tau[2] - 0.3);
}

void kernels(Paper& paper) {
  paper.page.heading("Kernels and their side lobes");
  for (const bool field : {false, true}) {
    io::Plot plot{field ? "Receptive field after back-solving" : "Deblurring kernel, 1D",
                  "distance, in sigmas of the blur", "relative to the centre"};
    std::vector<double> counts;
    for (const Index order : {1, 3, 5, 7}) {
      const Eigen::ArrayXd profile = kernel_profile(order, field);
      plot.series.push_back(
          {concat("order ", order),
           io::to_vector(Eigen::ArrayXd::LinSpaced(121, 0, 120) / std::sqrt(2 * wide_time)),
           io::to_vector(profile.head(121))});
      counts.push_back(double(side_lobes(profile).size()));
    }
    paper.page.plot(plot);
    if (!field)
      paper.claim("higher orders have more side lobes", "on John's coefficients",
                  fixed(counts, 0) + " at orders 1, 3, 5, 7", rising(counts));
  }
  const auto lobes = side_lobes(kernel_profile(3, true));
  paper.claim("third order adds a side lobe to the field", "observation (vi)",
              "lobes " + fixed(lobes, 4), lobes.size() == 2);
}

void capacity(Paper& paper, const Image<double>& camera) {
  paper.page.heading("Channel capacity");
  const auto curve = [&](const std::string& name, const std::vector<double>& values,
                         const std::function<Image<double>(ScaleSpaceOptions, double)>& run,
                         Index seeds) {
    auto table = paper.sweep(
        name,
        {{"wiring", {"per-scale", "paper"}},
         SweepAxis::numbers(name, values),
         SweepAxis::counting("seed", seeds)},
        [&](const SweepCell& cell) -> Measures {
          const ScaleSpaceOptions options{
              .wiring = cell.text("wiring") == "paper" ? Wiring::paper : Wiring::per_scale,
              .seed = cell.position("seed")};
          return {{cell.text("wiring"), psnr(run(options, cell.number(name)), camera)}};
        });
    io::Plot plot{"Reconstruction against " + name,
                  name,
                  "PSNR, dB",
                  {{"per-scale", values, {}}, {"paper", values, {}}}};
    for (io::Series& series : plot.series) {
      for (const double value : values)
        series.y.push_back(table.mean(series.label, {{name, value}}));
    }
    paper.page.plot(plot);
    return table;
  };
  const auto depths = paper.quick ? std::vector<double>{4, 6, 8, 10, 12}
                                  : std::vector<double>{2, 3, 4, 5, 6, 7, 8, 9, 10, 12};
  const auto quantised = [&](ScaleSpaceOptions options, double bits) {
    return ScaleSpace(options, QuantisedChannel(Index(bits)))(camera).percept;
  };
  const auto noisy = [&](ScaleSpaceOptions options, double noise) {
    return ScaleSpace(options, NoisyChannel(noise))(camera).percept;
  };
  const auto bits = curve("bits", depths, quantised, 1);
  const auto noise = curve("noise", {0, 0.01, 0.03, 0.1, 0.3}, noisy, paper.quick ? 1 : 6);
  curve(
      "saturation", {0.05, 0.1, 0.15, 0.5, 1, 2},
      [&](ScaleSpaceOptions options, double limit) {
        options.saturation = limit;
        return ScaleSpace(options)(camera).percept;
      },
      1);
  paper.page.images({{"6 bits, per-scale wiring", quantised({}, 6)},
                     {"6 bits, the paper's wiring", quantised({.wiring = Wiring::paper}, 6)},
                     {"8 bits, the paper's wiring", quantised({.wiring = Wiring::paper}, 8)}},
                    300);
  // The paper bounds the error by a power of the signal's, and names no capacity.
  std::vector<double> found;
  for (const double depth : {6, 8, 10, 12}) found.push_back(bits.mean("paper", {{"bits", depth}}));
  paper.claim("the reconstruction is stable: finer signals give a better image", "John's bound",
              "PSNR " + fixed(found, 1) + " dB at 6, 8, 10, 12 bits", rising(found));
  const double blurred = psnr(heat(camera, 1), camera);
  for (const char* wiring : {"paper", "per-scale"}) {
    std::string needed = "over 12";
    for (auto depth = depths.rbegin();
         depth != depths.rend() && bits.mean(wiring, {{"bits", *depth}}) > blurred; ++depth)
      needed = fixed(*depth, 0);
    paper.finding(concat("bits that the ", wiring, " wiring needs to beat the blurred image's ",
                         fixed(blurred, 1), " dB"),
                  needed);
    paper.finding(concat("the ", wiring, " wiring under 10% noise"),
                  fixed(noise.mean(wiring, {{"noise", 0.1}}), 1) + " dB");
  }
  paper.finding(
      "orders 9 and 17 under 10% noise",
      fixed({psnr(noisy({.order = 9}, 0.1), camera), psnr(noisy({.order = 17}, 0.1), camera)}, 1) +
          " dB");
  const Image<double> signal = laplacian_of_gaussian(camera, std::numbers::sqrt2);
  const double gap =
      (deblur(signal.max(0)) - deblur((-signal).max(0)) - deblur(signal)).abs().maxCoeff();
  paper.claim("the ON/OFF split is what makes the back-solution stable", "on stability",
              concat("our kernel is linear, so the split changes it by ", strings::to_text(gap, 2)),
              gap > 1e-9);
}

void hyperacuity(Paper& paper) {
  const std::vector<double> offsets{0.02, 0.05, 0.1, 0.2, 0.5};
  std::vector<double> read;
  bool faithful = true;
  for (const double offset : offsets) {
    read.push_back(read_offset(ScaleSpace({.order = 3})(vernier(offset)).percept));
    faithful = faithful && read.back() > 0.8 * offset && read.back() < 1.05 * offset;
  }
  paper.page.heading("Vernier acuity")
      .images({{"offset 0.5 px", vernier(0.5)},
               {"rebuilt through 30% noise",
                ScaleSpace({.order = 3}, NoisyChannel(0.3))(vernier(0.5)).percept}},
              256)
      .plot({"Offset read from the reconstruction",
             "true offset, px",
             "read, px",
             {{"order 3", offsets, read}, {"truth", offsets, offsets, io::Mark::dashed}}});
  paper.claim("offsets far under a pixel survive", "the abstract: hyperacuity",
              fixed(read) + " for " + fixed(offsets, 2), faithful);
  const Index trials = paper.quick ? 50 : 200;
  const double with = vernier_threshold(3, trials);
  const double without = vernier_threshold(std::nullopt, trials);
  paper.finding("the vernier threshold under 30% noise",
                fixed(with) + " px; " + fixed(without) + " px without the back-solution");
}

}  // namespace

int main(int argc, char** argv) {
  return Paper::main(
      argc, argv, "zucker_hummel",
      "Zucker & Hummel: receptive fields and the reconstruction of visual information",
      [](Paper& paper) {
        const Image<double> camera = photograph("camera");
        resolution(paper, camera);
        kernels(paper);
        capacity(paper, camera);
        hyperacuity(paper);
      });
}
