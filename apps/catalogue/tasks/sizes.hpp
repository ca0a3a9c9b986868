// The record of models in experiments that measured how much, in people's units.
#pragma once

#include <percept/analysis/readings.hpp>
#include <percept/io/report.hpp>

#include "catalogue/tasks/task.hpp"

namespace catalogue {

using Experiment = percept::Experiment<float>;
using Experiments = std::vector<Experiment>;

class Sizes {
 public:
  Experiments experiments;

  /// Adds what the model `name` set in one of the experiments.
  void record(const std::string& name, const Experiment& experiment,
              const percept::Prediction& set);
  /// The same for a model that sees no illusion, and whose brightness is the root of luminance.
  void record_trivial_rule();

  /// Adds the tables `sizes` and `readings`, the results and the summary.
  void report(Findings& found) const;
  /// Adds the summary and the plots.
  void show(percept::io::Report& page) const;
  /// For each curve, people with their errors and each model, along the real variable.
  std::vector<percept::io::Plot> plots() const;

 private:
  struct Record {
    std::string model, experiment;
    percept::Prediction set;
    percept::Misfit misfit;
  };

  const Record* find(const std::string& model, const Experiment& experiment) const;
  percept::io::Table summary() const;

  Texts models_;
  std::vector<Record> records_;
};

}  // namespace catalogue
