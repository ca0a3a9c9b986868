/// \file
/// An experiment that measured how much: its displays, and what people set on them.
#pragma once

#include <functional>
#include <percept/core/colour_image.hpp>
#include <percept/stimuli/stimulus.hpp>
#include <variant>

namespace percept::inline PERCEPT_ABI {

/// A colour image and its labelled regions.
template <Real T>
struct ColourStimulus {
  ColourImage<T> image;  ///< Linear Rec. 709.
  Mask mask;             ///< 0 outside the targets.
};

/// One number that was measured on people.
struct Reading {
  std::string curve;  ///< Readings that are plotted together, along `x`.
  double x = 0;       ///< The value of the experiment's variable.
  double value = 0;   ///< People's mean, in the experiment's unit.
  double sem = 0;     ///< Its standard error; 0 if that is not known.
};

/// What people were asked to do.
enum class Procedure {
  /// Set target 2 to look like target 1.
  match,
  /// Set targets 1 to n to equal steps of brightness. There is a Reading for each but the first and
  /// the last, on a scale on which those two are 0 and 100.
  scale,
};

/// One display of an Experiment.
template <Real T>
struct Condition {
  std::string name;    ///< Its own.
  std::string family;  ///< Conditions and trials that cross-validation leaves out together.
  std::variant<Stimulus<T>, ColourStimulus<T>> display;  ///< What people saw.
  double ppd = 32;                                       ///< Its pixels per degree.
  std::vector<Reading> readings{};                       ///< What they set.
};

/// Conditions whose readings share a unit.
template <Real T>
struct Experiment {
  /// From a match and the mean of target 1, in the image's units, to the values of the readings. A
  /// grey comes as three equal parts.
  using Conversion = std::function<std::vector<double>(const Colour& match, const Colour& target)>;

  std::string name;                        ///< A word.
  std::string variable;                    ///< What Reading::x is.
  std::string unit;                        ///< What Reading::value is.
  std::string source{};                    ///< Who measured it.
  Procedure procedure = Procedure::match;  ///< How.
  /// For a match. If it is empty, the readings are the match itself.
  Conversion convert{};
  /// The error that no model should be held to, such as that between laboratories. A fit weighs a
  /// reading by 1 / (sem^2 + doubt^2).
  double doubt = 0;
  std::vector<Condition<T>> conditions{};  ///< The displays.

  /// Whether any of its displays is in colour.
  bool in_colour() const {
    for (const Condition<T>& condition : conditions) {
      if (condition.display.index() == 1) return true;
    }
    return false;
  }
  /// Those of all conditions, in order.
  std::vector<Reading> readings() const {
    std::vector<Reading> all;
    for (const Condition<T>& condition : conditions)
      all.insert(all.end(), condition.readings.begin(), condition.readings.end());
    return all;
  }
};

}  // namespace percept::inline PERCEPT_ABI
