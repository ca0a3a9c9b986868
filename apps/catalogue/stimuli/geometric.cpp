#include <percept/stimuli/geometric.hpp>

#include "catalogue/stimuli/figure.hpp"

namespace catalogue {
namespace {

namespace stimuli = percept::stimuli;

void declare_ebbinghaus(Parameters& parameters, percept::EbbinghausOptions& options) {
  declare_side(parameters, options);
  parameters.add("target", options.target, "Its diameter");
  parameters.add("inducer", options.inducer, "Their diameter");
  parameters.add("count", options.count, "Of inducers");
  parameters.add("gap", options.gap, "From the target's edge to theirs");
}

percept::Stimulus<double> side_by_side(const percept::EbbinghausOptions& options) {
  return stimuli::ebbinghaus_pair<double>(options.size);
}

void declare_delboeuf(Parameters& parameters, percept::DelboeufOptions& options) {
  declare_side(parameters, options);
  parameters.add("target", options.target, "Its diameter");
  parameters.add("gap", options.gap, "From the target's edge to the ring");
  parameters.add("stroke", options.stroke, "Thickness of the ring");
}

void declare_lines(Parameters& parameters, percept::LineFigureOptions& options) {
  declare_side(parameters, options);
  parameters.add("stroke", options.stroke, "Thickness of the lines");
}

}  // namespace

Generators geometric_stimuli() {
  Generators list;
    list.push_back({"ebbinghaus", "A disc among discs",
                    figure(stimuli::ebbinghaus<double>, declare_ebbinghaus)});
    list.push_back({"ebbinghaus-pair", "Small and large inducers, side by side",
                    figure(side_by_side, declare_side)});
    list.push_back(
        {"delboeuf", "A disc in a ring", figure(stimuli::delboeuf<double>, declare_delboeuf)});
    list.push_back(
        {"hering", "Parallels across rays", figure(stimuli::hering<double>, declare_lines)});
    list.push_back(
        {"wundt", "Parallels across diamonds", figure(stimuli::wundt<double>, declare_lines)});
    list.push_back(
        {"zollner", "Hatched parallels", figure(stimuli::zollner<double>, declare_lines)});
  return list;
}

}  // namespace catalogue
