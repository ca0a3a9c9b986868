// Training a predictive-coding network, with its options by name.
#pragma once

#include <percept/models/predictive/training.hpp>

#include "catalogue/readers.hpp"

namespace catalogue {

class Training {
 public:
  explicit Training(Warn warn) : reader_(std::move(warn)) {}

  void declare(Parameters& parameters);

  struct Trained {
    percept::Hierarchy<float> net;
    Results results;
  };
  /// If `output` is set, the network goes there too, and an interrupted run resumes.
  Trained run(const std::vector<Source>& images, const std::string& output,
              const Context& context) const;

 private:
  ImageReader reader_;
  bool raw_ = false;
  percept::PredictivePreset preset_ = percept::PredictivePreset::working;
  percept::TrainingOptions options_;
  Index first_units_ = 64;
  Index second_units_ = 169;
  double strength_ = 1;
};

}  // namespace catalogue
