// The measured series, with each model's effects beside them.
#pragma once

#include <percept/io/report.hpp>
#include <percept/stimuli/stimulus.hpp>

namespace catalogue {

class SeriesPlots {
 public:
  /// A curve for each series of `trials`. Models differ in their units, so it is scaled to
  /// people's.
  void add(const std::string& model, const percept::Vector<double>& effects,
           const std::vector<percept::Trial<float>>& trials);
  void show(percept::io::Report& page) const;

 private:
  std::vector<percept::io::Plot> plots_;
};

}  // namespace catalogue
