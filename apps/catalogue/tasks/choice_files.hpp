// Trial-by-trial choices, as PsychoPy saves them: a table with a row for each trial.
#pragma once

#include <percept/analysis/choices.hpp>

#include "catalogue/readers.hpp"

namespace catalogue {

/// One stimulus, and all the choices that were made on it.
struct Chosen {
  std::string name;
  Input image;
  percept::Mask mask;
  double ppd = 0;        // If its rows give one.
  double x = 0;          // The variable that it is plotted against.
  std::string family{};  // As its rows name it.
  percept::Choices choices{};
};

class ChoiceFiles {
 public:
  void declare(Parameters& parameters);
  bool wanted() const { return !paths_.empty(); }
  std::string axis_label() const {
    return axis_.empty() ? "target 1 minus target 2, in the image" : axis_;
  }

  std::vector<Chosen> read(const ImageReader& images, const MaskReader& masks, Colours colours,
                           const Warn& warn) const;

 private:
  Texts paths_;
  std::string mask_;
  std::string image_column_ = "image";
  std::string response_column_;
  std::string keys_;
  std::string axis_;
};

}  // namespace catalogue
