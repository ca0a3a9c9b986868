// Designing a figure, for the program and for Python.
#pragma once

#include <percept/analysis/design.hpp>

#include "catalogue/tasks/task.hpp"

namespace catalogue {

class Designing : public Configurable {
 public:
  explicit Designing(Host host);

  /// What a figure becomes once it is stored.
  using Storing = std::function<Image<double>(const Image<double>&)>;

  struct Designed {
    Image<double> image;  // As it was stored.
    Findings findings;    // About that image. Its table `models` has a row for each that saw it.
  };

  /// Without a `start`, it begins from noise. `targets` may be null.
  Designed run(const std::string& description, const std::optional<Input>& start,
               const Targets* targets, const Storing& store, const Context& context) const;

  std::optional<double> ppd;  // For the models that are given none.

 private:
  struct Cast;
  struct Figure {
    Image<double> start;
    percept::Mask mask;  // Empty for an inverse.
  };

  Cast cast(const std::string& description) const;
  Figure figure(const std::optional<Input>& start, const Targets* targets,
                const Context& context) const;
  Findings judge_targets(const Cast& cast, const Figure& from, const Image<double>& image,
                         const Context& context) const;
  Findings judge_inverse(const Cast& cast, const Image<double>& wanted, const Image<double>& image,
                         const Context& context) const;
  /// A row for each of the cast, from `measure`. One of the others that fails is left out.
  std::vector<std::pair<std::string, Eigen::Array2d>> poll(
      const Cast& cast, const std::function<Eigen::Array2d(const Model&)>& measure,
      const Context& context) const;

  Host host_;
  percept::DesignOptions options_;
  std::string against_;
  bool undo_ = false;
  double grey_ = 0.5;
  Texts judges_;
};

}  // namespace catalogue
