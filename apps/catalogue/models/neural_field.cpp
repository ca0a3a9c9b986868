#include <bit>
#include <percept/models/neural_field/general.hpp>
#include <percept/solvers/sub_riemannian.hpp>

#include "catalogue/catalogue.hpp"

namespace catalogue {
namespace {

using percept::FieldParameters;
using percept::FieldPreset;
using percept::GeneralParameters;

template <std::copyable Run>
class RunningField : public Running {
 public:
  RunningField(Run run, bool luminance, bool stretched)
      : run_(std::move(run)), luminance_(luminance), stretched_(stretched) {}

  std::unique_ptr<Running> copy() const override { return std::make_unique<RunningField>(*this); }

  Notices advance(std::optional<Index> steps, const percept::Progress& progress) override {
    Notices found;
    // A step that is too long shows in the next on the same image, so now and then a copy takes it.
    if (std::exchange(fresh_, false) && steps == 1 && std::has_single_bit(frames_)) {
      RunningField trial(*this);
      trial.run_.advance(2);
      found = trial.outcome().warnings;
    }
    steps ? run_.advance(*steps, progress) : run_.settle(progress);
    return found;
  }

  Outcome outcome() const override {
    Outcome outcome{run_.percept().template cast<double>(),
                    {{"iterations", run_.steps()}, {"converged", run_.converged()}},
                    luminance_};
    outcome.stretched = stretched_;
    if (run_.overshoots()) {
      outcome.warnings.push_back(
          {"overshoot", concat("each step overshoots by ", std::lround(100 * run_.overshoot()),
                               "%, and the field stopped before that died out; lower --dt, or "
                               "set more --steps")});
    }
    return outcome;
  }

  State state() const override {
    return {run_.steps(), run_.time(), run_.overshoot(), run_.stopped(), run_.converged()};
  }
  const percept::Volume<float>& field() const override { return run_.field(); }
  void set_field(percept::Volume<float> field) override { run_.set_field(std::move(field)); }
  percept::Volume<float> rate(const percept::Volume<float>& field) override {
    return run_.rate(field);
  }

 private:
  void receive(const Image<float>& frame) override {
    run_.show(frame);
    ++frames_;
    fresh_ = true;
  }

  Run run_;
  bool luminance_;
  bool stretched_;
  std::size_t frames_ = 0;  // That show() has given it.
  bool fresh_ = false;      // Whether the last of those has had no step yet.
};

class FieldModel : public Model {
 public:
  FieldModel(bool lhe, bool lifted)
      : lhe_(lhe),
        lifted_(lifted),
        general_(lifted ? GeneralParameters::fitted_3d() : GeneralParameters::fitted_2d()) {
    if (lhe) {
      parameters.presets(
          preset_,
          {{"paper", Preset::paper},
           {"published", Preset::published},
           {"general", Preset::general}},
          "The printed equations, the authors' program, or our fit to many illusions");
    } else {
      parameters.presets(preset_, {{"paper", Preset::paper}, {"published", Preset::published}},
                         "The printed equations, or the authors' program");
    }
    const Texts papers{"paper", "published"};
    const std::string in_degrees =
        "general takes --mean-width and --width1 to --width3, in degrees";
    p_.m = lhe ? 1 : 1.4;
    parameters.add("sigma-mu", p_.sigma_mu, "Width of the local mean, in pixels")
        .only_for(papers, in_degrees);
    parameters.add("sigma-omega", p_.sigma_omega, "Width of the lateral kernel, in pixels")
        .only_for(papers, in_degrees);
    parameters.add("lambda", p_.lambda, "Attachment to the image")
        .default_for("general", general_.lambda);
    parameters.add("m", p_.m, "M: the larger, the weaker the lateral drive")
        .default_for("general", general_.m);
    if (lifted) {
      parameters.add("orientations", p_.orientations, "K, the number of orientation channels")
          .default_for("general", double(general_.orientations));
    }
    parameters.add("dt", p_.dt, "Length of a step").default_for("general", general_.dt);
    parameters
        .add("steps", p_.steps,
             "Take exactly this many steps; by default, stop at a change under 1%")
        .default_for("general", double(general_.steps));
    parameters.add("slope", p_.slope, "Of the sigmoid");
    if (lifted) declare_flow(papers);
    if (lhe) declare_general();
  }

  bool has_gradient() const override { return true; }
  bool runs_in_time() const override { return true; }
  std::vector<percept::FitRange> fitted() const override {
    return lhe_ ? GeneralParameters::fit_ranges() : Model::fitted();
  }
  bool fitted_to(bool measured) const override { return preset_ == Preset::general && !measured; }

 private:
  enum class Preset { paper, published, general };

  enum class Spread { gaussian, along, across };

  void declare_flow(const Texts& presets) {
    parameters
        .choice(
            "kernel", spread_,
            {{"gaussian", Spread::gaussian}, {"along", Spread::along}, {"across", Spread::across}},
            "A Gaussian, or sub-Riemannian heat flow along each channel's contours or across them")
        .only_for(presets);
    const auto flows = [this] { return spread_ != Spread::gaussian; };
    const std::string reason = "without --kernel along or --kernel across";
    parameters
        .add("flow-time", flow_time_, "Of that flow; by default half the square of --sigma-omega")
        .only_for(presets)
        .idle_unless(flows, reason);
    parameters
        .add("beta", beta_, "Radians that the flow turns for each pixel travelled; by default 0.02")
        .only_for(presets)
        .idle_unless(flows, reason);
    parameters.find("sigma-omega")
        ->idle_unless([=, this] { return !flows() || !flow_time_; }, "with --flow-time");
  }

  void declare_general() {
    parameters.add("ppd", general_.ppd, "For general: pixels per degree")
        .idle_unless([this] { return preset_ == Preset::general; },
                     "without --preset general; this preset's widths are in pixels");
    parameters
        .add("mean-width", general_.mean_width, "For general: width of the local mean, in degrees")
        .only_for({"general"});
    for (std::size_t i = 0; i < 3; ++i) {
      parameters
          .add(concat("width", i + 1), general_.widths[i],
               concat("For general: sigma of Gaussian ", i + 1, ", in degrees"))
          .only_for({"general"});
      parameters.add(concat("weight", i + 1), general_.weights[i], "For general: its weight")
          .only_for({"general"});
    }
  }

  Outcome see(const Input& input, const Context& context) const override {
    const std::unique_ptr<Running> running = begin(input);
    running->advance(std::nullopt, context.progress);
    Outcome outcome = running->outcome();
    outcome.warnings.insert(outcome.warnings.end(), running->warnings.begin(),
                            running->warnings.end());
    return outcome;
  }

  /// Calls `with` on the field that the options describe.
  template <std::movable Result>
  Result with_field(const auto& with) const {
    const auto with_kernel = [&](const auto& model) -> Result {
      if (spread_ == Spread::gaussian) return with(model);
      percept::SubRiemannianOptions flow;
      flow.beta = beta_.value_or(flow.beta);
      flow.time = flow_time_.value_or(p_.sigma_omega * p_.sigma_omega / 2);
      if (spread_ == Spread::across) flow.direction = percept::FlowDirection::across;
      return with(percept::NeuralField(model.lift(), percept::SubRiemannianHeat(flow),
                                       model.interaction(), model.options()));
    };
    if (preset_ == Preset::general) {
      GeneralParameters p = general_;
      p.lambda = p_.lambda;
      p.m = *p_.m;
      p.orientations = p_.orientations;
      p.dt = p_.dt;
      p.slope = p_.slope;
      p.steps = *p_.steps;
      return lifted_ ? with(percept::general_lhe3d(p)) : with(percept::general_lhe2d(p));
    }
    FieldParameters p = p_;
    p.preset = preset_ == Preset::paper ? FieldPreset::paper : FieldPreset::published;
    return lhe_ ? (lifted_ ? with_kernel(percept::lhe3d(p)) : with(percept::lhe2d(p)))
                : (lifted_ ? with_kernel(percept::wc3d(p)) : with(percept::wc2d(p)));
  }

  Image<float> pull_back(const Image<float>& image, const Image<float>& weights,
                         const Context& context) const override {
    return with_field<Image<float>>(
        [&](const auto& model) { return model.gradient(image, weights, context.progress); });
  }

  std::unique_ptr<Running> begin(const Input& input) const override {
    auto running =
        with_field<std::unique_ptr<Running>>([&](const auto& model) -> std::unique_ptr<Running> {
          return std::make_unique<RunningField<decltype(model.start(input.grey))>>(
              model.start(input.grey), preset_ != Preset::general, model.options().rescale);
        });
    if (preset_ != Preset::general && p_.dt < FieldParameters().dt && !p_.steps)
      running->warnings.push_back(
          {codes::short_step,
           "a shorter --dt meets the stopping rule sooner, often at once; set --steps too"});
    return running;
  }

  bool lhe_;
  bool lifted_;
  Preset preset_ = Preset::paper;
  FieldParameters p_;
  GeneralParameters general_;
  Spread spread_ = Spread::gaussian;
  std::optional<double> flow_time_, beta_;
};

}  // namespace

Models neural_field_models() {
  return {
      {"wc2d", "Wilson-Cowan field in the image plane", maker<FieldModel>(false, false)},
      {"lhe2d", "Local histogram equalisation in the image plane", maker<FieldModel>(true, false)},
      {"wc3d", "Wilson-Cowan field on positions and orientations", maker<FieldModel>(false, true)},
      {"lhe3d", "Local histogram equalisation on positions and orientations",
       maker<FieldModel>(true, true)}};
}

}  // namespace catalogue
