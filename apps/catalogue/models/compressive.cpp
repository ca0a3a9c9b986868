#include <percept/core/measures.hpp>
#include <percept/models/compressive.hpp>
#include <percept/transforms/fourier.hpp>
#include <percept/transforms/haar.hpp>

#include "catalogue/spikes.hpp"

namespace catalogue {
namespace {

using percept::Progress;
using percept::Solution;

/// A Basis chosen at run time.
struct AnyBasis {
  std::function<Image<float>(const Image<float>&)> analyze;
  std::function<Image<float>(const Image<float>&)> synthesize;
  std::function<Image<double>(Index, Index)> frequencies;

  template <percept::Basis B>
  static AnyBasis of(const Image<float>& image) {
    const B basis;
    const auto plan = percept::prepared<float>(basis, {1, image.rows(), image.cols()});
    return {[plan](const Image<float>& a) { return plan.analyze(a); },
            [plan](const Image<float>& a) { return plan.synthesize(a); }, B::frequencies};
  }
};

class Compressive : public Model {
 public:
  Compressive() {
    using enum Fields;
    const auto wide = percept::hermann_fields();
    const auto linear = percept::hermann_spiking();
    parameters.presets(preset_, {{"paper", Preset::paper}, {"hermann", Preset::hermann}},
                       "hermann darkens the crossings of a grid with lines about 11 pixels wide");
    parameters
        .choice("fields", fields_,
                {{"uniform", uniform},
                 {"localized", localized},
                 {"centre-surround", on_centre},
                 {"center-surround", on_centre},
                 {"off-centre", off_centre},
                 {"gabor", gabor}},
                "Receptive fields")
        .default_for("hermann", "centre-surround");
    parameters
        .choice(
            "decode-with", known_,
            {{"fields", Known::fields}, {"centres", Known::centres}, {"centers", Known::centres}},
            "What the decoder knows of the fields")
        .default_for("hermann", "centres")
        .idle_unless([this] { return inhibited(); }, "for fields without a surround");
    parameters.add("neurons", local_.neurons, "By default, one for every ten pixels");
    parameters.add("rho", local_.rho, "Probability of sampling a field's centre");
    parameters.add("sigma", local_.sigma, "Width of a field, in pixels")
        .default_for("hermann", wide.sigma);
    parameters.add("r", radius_, "Radius of the centre, for fields with a surround")
        .default_for("hermann", wide.radius.value_or(0));
    parameters.add("wavelength", wavelength_, "Of Gabor fields, in pixels; by default 4 sigma");
    parameters.add("inhibition", inhibition_, "Weight of the surround; the centre has 1")
        .default_for("hermann", -wide.surround);
    parameters.add("size-spread", spread_, "Deviation of the logarithm of the fields' sizes")
        .idle_unless([this] { return fields_ != uniform; }, "with --fields uniform");
    parameters.add("static", static_, "Sample linearly, with no spikes");
    parameters.add("drive", spiking_.drive, "Mean drive; the threshold is 1")
        .idle_unless(
            [this] {
              return !static_ && (!spiking_.gain || (fields_ == off_centre && !baseline_));
            },
            "with --static or --gain, which --preset hermann sets");
    parameters.add("gain", spiking_.gain, "A fixed gain instead of a mean drive")
        .default_for("hermann", linear.gain.value_or(1));
    parameters
        .add("baseline", baseline_,
             "Resting drive; by default 0, or 1 + 2 drive for off-centre fields")
        .default_for("hermann", linear.baseline);
    parameters.add("strength", spiking_.strength, "Sum of the recurrent weights")
        .idle_unless([this] { return spiking_.density != 0.0; }, "with --density 0");
    parameters
        .add("density", spiking_.density,
             "Of recurrent connections; by default 0.05, up to 50 inputs")
        .idle_unless([this] { return spiking_.strength != 0; }, "with --strength 0");
    parameters.add("tau", spiking_.network.tau, "Membrane time constant, in ms");
    parameters.add("refractory", spiking_.network.refractory,
                   "How long a neuron rests after a spike, in ms");
    parameters.add("delay", spiking_.network.delay, "Of recurrent pulses, in ms")
        .idle_unless([this] { return spiking_.strength != 0 && spiking_.density != 0.0; },
                     "without recurrent connections");
    parameters.add("duration", spiking_.network.duration, "In ms");
    parameters.choice("readout", spiking_.readout,
                      {{"rates", percept::Readout::rates},
                       {"intervals", percept::Readout::intervals},
                       {"rectified", percept::Readout::rectified}},
                      "How the drive is read from the spikes; rectified reads silence as 0");
    parameters.add("spikes", spikes_, "Write every spike to this CSV").written = true;
    parameters
        .choice("basis", basis_,
                {{"dct", Basis::dct}, {"haar", Basis::haar}, {"fourier", Basis::fourier}},
                "Where the image is sparse, for omp and l1")
        .idle_unless([this] { return decoder_.solver != Solver::tv; }, "with --solver tv");
    parameters.choice(
        "solver", decoder_.solver,
        {{"auto", Solver::automatic}, {"omp", Solver::omp}, {"l1", Solver::l1}, {"tv", Solver::tv}},
        "auto is the paper's omp up to 7000 neurons, and weighted l1 beyond");
    parameters.add("atoms", decoder_.atoms, "For omp; by default 0.3 for each neuron");
    parameters.add("lambda", decoder_.lambda, "Relative weight of the penalty, for l1 and tv");
    parameters.add("weighted", decoder_.weighted, "For l1: penalise high frequencies more");
    parameters.add("iterations", decoder_.iterations, "For l1 (500) and tv (300)");
  }

  Outcome see(const Input& input, const Context& context) const override {
    const Image<float>& image = input.grey;
    Outcome outcome;
    const auto code = encode(image, context, outcome);
    const auto chosen = decoder_.settled(code.fields.rows(), image.size());
    const Solver solver = chosen.solver;
    const Solution<float> found = decode(chosen, code, image, context.progress);
    outcome.percept = Image<float>::Map(found.x.data(), image.rows(), image.cols()).cast<double>();
    outcome.results.insert(outcome.results.end(),
                           {{"neurons", code.fields.rows()},
                            {"solver", std::string(solver == Solver::omp  ? "omp"
                                                   : solver == Solver::l1 ? "l1"
                                                                          : "tv")},
                            {"stop", std::string(to_string(found.stop))},
                            {"iterations", found.iterations},
                            {"residual", found.residual}});
    if (!image.isZero(0))
      outcome.results.emplace_back("relative_error",
                                   percept::relative_error(outcome.percept, image));
    return outcome;
  }

 private:
  enum class Preset { paper, hermann };
  enum class Fields { uniform, localized, on_centre, off_centre, gabor };
  enum class Known { fields, centres };
  enum class Basis { dct, haar, fourier };
  using Solver = percept::Recovery;

  bool inhibited() const { return fields_ != Fields::uniform && fields_ != Fields::localized; }

  void refuse_unless(bool applies, const Texts& names, const std::string& needs) const {
    for (const std::string& name : names) {
      if (!applies && parameters.given(name))
        throw percept::InvalidArgument(concat("--", name, " needs ", needs));
    }
  }

  percept::Encoding<float> encode(const Image<float>& image, const Context& context,
                                  Outcome& outcome) const {
    percept::LocalFieldOptions local = local_;
    local.seed = context.seed;
    local.off_share = fields_ == Fields::off_centre ? 1 : 0;
    percept::detail::require_at_least("--r", radius_, 0);
    if (fields_ == Fields::on_centre || fields_ == Fields::off_centre) local.radius = radius_;
    refuse_unless(local.radius.has_value(), {"r"}, "--fields centre-surround or off-centre");
    if (fields_ == Fields::gabor) local.wavelength = wavelength_.value_or(4 * local.sigma);
    refuse_unless(fields_ == Fields::gabor, {"wavelength"}, "--fields gabor");
    refuse_unless(inhibited(), {"inhibition"}, "--fields centre-surround, off-centre or gabor");
    percept::detail::require_within("--inhibition", inhibition_, 0, 1e6);
    local.surround = -inhibition_;
    if (spread_ != 0) local.size = percept::log_normal_sizes(spread_);
    const percept::LocalFields fields(local);
    if (fields_ != Fields::uniform) {
      auto code = encode(fields, image, context, outcome);
      if (known_ == Known::centres)
        code.fields = fields.centres().matrix<float>(image.rows(), image.cols()).pruned();
      return code;
    }
    const double pixels = local.rho * 2 * std::numbers::pi * local.sigma * local.sigma;
    return encode(percept::UniformFields({local.neurons, pixels, context.seed}), image, context,
                  outcome);
  }

  template <percept::Sampler S>
  percept::Encoding<float> encode(const S& sampler, const Image<float>& image,
                                  const Context& context, Outcome& outcome) const {
    percept::detail::require_grey_levels(image);
    refuse_unless(!static_,
                  {"spikes", "gain", "baseline", "strength", "density", "tau", "duration",
                   "readout", "refractory", "delay"},
                  "spikes, which --static leaves out");
    if (static_) return percept::LinearEncoder{sampler}.encode(image);
    if (!spikes_.empty()) percept::io::require_writable(spikes_);
    percept::SpikingOptions options = spiking_;
    options.seed = context.seed;
    options.baseline =
        baseline_.value_or(fields_ == Fields::off_centre ? 1 + 2 * options.drive : 0);
    options.network.record = !spikes_.empty() || context.arrays;
    auto code = percept::SpikingEncoder(sampler, options).encode(image, context.progress);
    const double silent = (code.activity.counts.array() == 0).template cast<double>().mean();
    outcome.results = {
        {"gain", code.gain}, {"spikes", Index(code.activity.counts.sum())}, {"silent", silent}};
    if (silent > 0.9)
      outcome.warnings.push_back(
          {"silent-neurons",
           "over 90% of the neurons never fired, so the result says little about the image"});
    if (context.arrays) outcome.arrays.emplace_back("spikes", spike_array(code.activity));
    if (!spikes_.empty()) {
      std::string csv = "neuron,time_ms\n";
      for (const auto& [time, neuron] : code.activity.spikes)
        csv += concat(neuron, ",", percept::strings::to_text(time), "\n");
      outcome.files.push_back({spikes_, std::move(csv)});
    }
    return {std::move(code.fields), std::move(code.measurements)};
  }

  Solution<float> decode(const percept::ImageDecoderOptions& chosen,
                         const percept::Encoding<float>& code, const Image<float>& image,
                         const Progress& progress) const {
    const Solver solver = chosen.solver;
    refuse_unless(solver == Solver::omp, {"atoms"}, "--solver omp");
    refuse_unless(solver != Solver::tv || basis_ == Basis::dct, {"basis"}, "--solver omp or l1");
    refuse_unless(solver == Solver::l1, {"weighted"}, "--solver l1");
    refuse_unless(solver != Solver::omp, {"lambda", "iterations"}, "--solver l1 or tv");
    const AnyBasis basis = solver == Solver::tv    ? AnyBasis{}
                           : basis_ == Basis::dct  ? AnyBasis::of<percept::Dct>(image)
                           : basis_ == Basis::haar ? AnyBasis::of<percept::Haar>(image)
                                                   : AnyBasis::of<percept::Fourier>(image);
    return percept::ImageDecoder{basis, chosen}.decode(percept::SparseOperator<float>(code.fields),
                                                       code.measurements, image.rows(),
                                                       image.cols(), progress);
  }

  Preset preset_ = Preset::paper;
  Fields fields_ = Fields::localized;
  Known known_ = Known::fields;
  percept::LocalFieldOptions local_;
  double radius_ = 4;
  std::optional<double> wavelength_;
  double inhibition_ = 0.25;
  double spread_ = 0;
  bool static_ = false;
  percept::SpikingOptions spiking_;
  std::optional<double> baseline_;
  std::string spikes_;
  Basis basis_ = Basis::dct;
  percept::ImageDecoderOptions decoder_;
};

}  // namespace

Models compressive_models() {
  return {{"compressive", "Compressive sensing through a spiking network", maker<Compressive>()}};
}

}  // namespace catalogue
