#include "catalogue/designing.hpp"

#include "catalogue/aligned.hpp"

namespace catalogue {
namespace {

using percept::InvalidArgument;

/// A model of the catalogue, as the library's designs take one.
struct Consulted {
  const Model& model;
  std::uint64_t seed;

  Outcome operator()(const Image<double>& image) const {
    return model.run({image.cast<float>()}, {seed});
  }
  Image<double> gradient(const Image<double>& image, const Image<double>& weights) const {
    return model.gradient(image.cast<float>(), weights.cast<float>(), {seed}).cast<double>();
  }
};

std::string figures(double x, int digits = 3) { return percept::strings::to_text(x, digits); }

std::string percent(double share) {
  return percept::detail::is_finite(share) ? concat(std::llround(100 * share), "%") : "-";
}

constexpr const char* unjudged =
    "No observer has judged this figure: these are the models' predictions.";

}  // namespace

/// The model, its rival if there is one, and then the others that are shown the result.
struct Designing::Cast {
  Texts names;
  std::vector<std::unique_ptr<Model>> models;
  std::size_t designers;
};

Designing::Designing(Host host) : host_(std::move(host)) {
  parameters.add(
      "against", against_,
      "Make this model see target 1 as the darker, while the first sees it as the lighter",
      "MODEL");
  parameters
      .add("share", options_.share,
           "Stop once each of the two has this share of its effect on black against white; by "
           "default go on")
      .idle_unless([this] { return !against_.empty(); }, "without --against");
  parameters.add("undo", undo_, "Find the image that the model sees as the given one");
  parameters.add("smoothness", options_.smoothness,
                 "Blur the change by a Gaussian of this sigma, in pixels");
  parameters.add("distance", options_.distance, "Move no pixel further than this from the start");
  parameters.add("iterations", options_.iterations, "At most, from each start");
  parameters.add("grey", grey_, "Of the targets, when starting from noise");
  parameters.add("ppd", ppd,
                 "Pixels per degree, for every model that takes them and is given none");
  parameters.add("judge", judges_,
                 "Another model to show the result to; repeat for more. By default our brightness "
                 "models, and with none, no other",
                 "MODEL");
}

Designing::Cast Designing::cast(const std::string& description) const {
  Cast cast{{description}, {}, against_.empty() ? 1U : 2U};
  if (!against_.empty()) cast.names.push_back(against_);
  const Texts usual{"appearance", "edges", "flodog", "lodog", "odog",
                    "lhe3d",      "lhe2d", "wc3d",   "wc2d"};
  for (const std::string& name : judges_.empty() ? usual : judges_) {
    if (name != "none" && std::count(cast.names.begin(), cast.names.end(), name) == 0)
      cast.names.push_back(name);
  }
  // They are all shown one figure, so a resolution that one of the designers has serves them all.
  std::optional<double> shared = ppd;
  for (const std::string& name : cast.names) {
    const Model& model = *cast.models.emplace_back(make_model(name, host_.guests));
    for (const Notice& warning : model.parameters.check()) host_.warn(warning);
    if (cast.models.size() > cast.designers && model.judges_brightness()) continue;
    if (cast.models.size() > cast.designers) throw InvalidArgument(name + " judges no brightness");
    model.require_gradient();
    if (!shared && model.parameters.given("ppd"))
      shared = as_number(model.parameters.find("ppd")->get());
  }
  for (const auto& model : cast.models) offer_ppd(*model, shared);
  return cast;
}

Designing::Figure Designing::figure(const std::optional<Input>& start, const Targets* targets,
                                    const Context& context) const {
  if (undo_ && (targets != nullptr || !against_.empty()))
    throw InvalidArgument(
        "--undo changes the whole image for one model; leave out --mask and --against");
  if (undo_ && !start)
    throw InvalidArgument("--undo needs the image that is to be seen, and not noise");
  if (!undo_ && targets == nullptr)
    throw InvalidArgument("give the two targets with --mask, or ask for --undo");
  Figure figure;
  if (targets != nullptr) {
    // Any other label stays as it is too.
    figure.mask = targets->pair();
    figure.mask = (figure.mask == 0 && targets->mask != 0).select(3, figure.mask);
  }
  if (!start)
    return {percept::noise_ground(figure.mask, grey_, options_.smoothness, context.seed),
            figure.mask};
  if (parameters.given("grey"))
    host_.warn({codes::no_effect, "--grey has no effect unless the start is noise"});
  if (start->grey.minCoeff() < 0 || start->grey.maxCoeff() > 1) {
    throw percept::Coded(percept::NotGreyLevels("a design starts from grey levels in [0, 1], but " +
                                                start->units.text),
                         start->units);
  }
  if (start->chromatic)
    host_.warn(
        {"colour-dropped", "the start is in colour, but a design is grey; its luma is used"});
  figure.start = start->grey.cast<double>();
  if (targets == nullptr) return figure;
  figure.mask = fit_mask(targets->path, figure.mask, *start);
  if (const double gap = percept::target_difference(figure.start, figure.mask);
      std::abs(gap) > 1e-3) {
    host_.warn({"unequal-targets",
                concat("the targets differ by ", figures(gap),
                       " in the start and are left so; the effect includes that real difference")});
  }
  return figure;
}

Designing::Designed Designing::run(const std::string& description,
                                   const std::optional<Input>& start, const Targets* targets,
                                   const Storing& store, const Context& context) const {
  for (const Notice& warning : parameters.check()) host_.warn(warning);
  const Cast all = cast(description);
  const Figure from = figure(start, targets, context);
  const Consulted model{*all.models[0], context.seed};
  percept::DesignOptions options = options_;
  options.any_units = undo_ && model(from.start).any_units();
  const percept::Design<double> design =
      undo_ ? percept::design_inverse(model, from.start, options, context.progress)
      : against_.empty()
          ? percept::design_illusion(model, from.start, from.mask, options, context.progress)
          : percept::design_disagreement(model, Consulted{*all.models[1], context.seed}, from.start,
                                         from.mask, options, context.progress);

  Designed result{store(design.image), {}};
  for (std::size_t i = 0; i < all.designers; ++i) {
    for (const Notice& warning : Consulted{*all.models[i], context.seed}(result.image).warnings)
      host_.warn({warning.code, concat(all.names[i], ": ", warning.text)});
  }
  result.findings = undo_ ? judge_inverse(all, from.start, result.image, context)
                          : judge_targets(all, from, result.image, context);
  result.findings.results.insert(result.findings.results.end(),
                                 {{"iterations", design.iterations},
                                  {"largest_change", (result.image - from.start).abs().maxCoeff()},
                                  {"note", unjudged}});
  result.findings.text += concat("\n", unjudged, "\n");
  return result;
}

std::vector<std::pair<std::string, Eigen::Array2d>> Designing::poll(
    const Cast& cast, const std::function<Eigen::Array2d(const Model&)>& measure,
    const Context& context) const {
  std::vector<std::pair<std::string, Eigen::Array2d>> rows;
  for (std::size_t i = 0; i < cast.names.size(); ++i) {
    percept::report(context.progress, {"confirming", Index(i), std::ssize(cast.names)});
    try {
      rows.emplace_back(cast.names[i], measure(*cast.models[i]));
    } catch (const percept::Cancelled&) {
      throw;
    } catch (const std::exception& error) {
      if (i < cast.designers) throw;
      host_.warn({codes::failed_runs,
                  concat(cast.names[i], " could not see the figure: ", explain(error))});
    }
  }
  return rows;
}

Findings Designing::judge_targets(const Cast& cast, const Figure& from, const Image<double>& image,
                                  const Context& context) const {
  const auto rows = poll(
      cast,
      [&](const Model& model) {
        const Consulted judge{model, context.seed};
        return Eigen::Array2d{percept::target_difference(judge(image).percept, from.mask),
                              percept::plain_effect(judge, image, from.mask)};
      },
      context);
  percept::io::Table shown{{"model", "effect", "plain", "share"}};
  percept::io::Table table{{"model", "effect", "plain_effect", "share"}};
  Texts names;
  std::vector<double> effects;
  std::vector<double> shares;
  for (const auto& [name, row] : rows) {
    names.push_back(name);
    effects.push_back(row[0]);
    shares.push_back(row[0] / row[1]);
    table.add(name, row[0], row[1], shares.back());
    shown.add(name, figures(row[0]), figures(row[1]), percent(shares.back()));
  }
  Findings found{.tables = {{"models", table}},
                 .text = aligned("Target 1 minus target 2, in each model's own units. The share is "
                                 "of the size of its effect\non plain black against white.\n",
                                 shown)};
  found.results = {
      {"effect", effects[0]}, {"plain_effect", rows[0].second[1]}, {"share", shares[0]}};
  bool met = shares[0] > 1;
  std::string miss = concat("the figure does not beat black against white: it has ",
                            percent(shares[0]), " of that effect");
  if (!against_.empty()) {
    found.results.insert(found.results.end(), {{"against_effect", effects[1]},
                                               {"against_plain_effect", rows[1].second[1]},
                                               {"against_share", shares[1]}});
    const double least = std::min(shares[0], -shares[1]);
    met = least > 0 && least >= options_.share.value_or(0);
    miss = concat(least > 0 ? "the models disagree by less than --share"
                            : "the models do not disagree as asked",
                  ": ", names[0], " has ", percent(shares[0]), " of its plain effect, and ",
                  names[1], " ", percent(shares[1]));
  }
  if (!met) host_.warn({"goal-missed", miss + "; looser limits or more --iterations may help"});
  found.results.insert(
      found.results.end(),
      {{"goal_met", met}, {"models", names}, {"effects", effects}, {"shares", shares}});
  return found;
}

Findings Designing::judge_inverse(const Cast& cast, const Image<double>& wanted,
                                  const Image<double>& image, const Context& context) const {
  const auto rows = poll(
      cast,
      [&](const Model& model) {
        const auto error = [&](const Image<double>& shown) {
          const Outcome seen = Consulted{model, context.seed}(shown);
          return percept::seen_error(seen.percept, wanted, seen.any_units());
        };
        return Eigen::Array2d{error(image), error(wanted)};
      },
      context);
  percept::io::Table shown{{"model", "result", "given"}};
  percept::io::Table table{{"model", "rms_error", "start_rms_error"}};
  Texts names;
  std::vector<double> errors;
  std::vector<double> before;
  for (const auto& [name, row] : rows) {
    names.push_back(name);
    errors.push_back(row[0]);
    before.push_back(row[1]);
    table.add(name, row[0], row[1]);
    shown.add(name, figures(row[0]), figures(row[1]));
  }
  Findings found{.tables = {{"models", table}},
                 .text = aligned("The RMS distance of each model's percept from the given image, "
                                 "when it is shown the result and\nwhen it is shown that image. A "
                                 "percept in units of its own is scaled to fit.\n",
                                 shown)};
  const bool met = errors[0] <= std::max(before[0] / 2, 1e-3);
  if (!met) {
    host_.warn(
        {"goal-missed", concat("the result is still seen ", figures(errors[0]),
                               " from the given image, which is itself seen ", figures(before[0]),
                               " from it; no image within the limits may look like it")});
  }
  found.results = {{"rms_error", errors[0]}, {"start_rms_error", before[0]},
                   {"goal_met", met},        {"models", names},
                   {"rms_errors", errors},   {"start_rms_errors", before}};
  return found;
}

}  // namespace catalogue
