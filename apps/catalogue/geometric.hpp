// What a model of geometric illusions offers to scores and fits, and what they all read.
#pragma once

#include <percept/analysis/geometric.hpp>

#include "catalogue/catalogue.hpp"

namespace catalogue {

inline percept::Volume<float> colour_or_grey(const Input& input) {
  return input.colour.channels() > 0 ? input.colour : percept::Volume<float>(input.grey);
}

inline std::vector<percept::Segment> parse_lines(const Texts& texts) {
  std::vector<percept::Segment> lines;
  for (const std::string& text : texts) {
    const std::vector<double> ends = parse_numbers("--line", text, "R0,C0,R1,C1");
    lines.push_back({ends[0], ends[1], ends[2], ends[3]});
  }
  return lines;
}

/// Warns if the --line given as `text` is mostly off any contour.
inline void doubt_line(const std::string& text, double support, Outcome& outcome) {
  if (support >= 0.5) return;
  outcome.warnings.push_back(
      {"weak-line", concat("--line ", text, " follows a contour for only ", Index(100 * support),
                           "% of its length; each end is a row, then a column")});
}

class GeometricModel : public Model {
 public:
  /// The size of the illusion in one trial, for a model like the one that read it.
  using Reading = std::function<double(const GeometricModel&)>;

  /// Those that it is scored on.
  virtual std::vector<percept::GeometricIllusion> illusions() const = 0;
  /// Does the costly part of a trial.
  virtual Reading read(const percept::GeometricTrial<float>& trial) const = 0;
  /// Whether a Reading holds for other values of this parameter.
  virtual bool keeps_reading(const std::string& parameter) const = 0;
};

}  // namespace catalogue
