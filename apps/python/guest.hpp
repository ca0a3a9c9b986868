// A function of the user's, as a model of the catalogue.
#pragma once

#include "catalogue/tasks/task.hpp"
#include "python/caller.hpp"

#pragma GCC visibility push(hidden)
namespace binding {

/// Calls function(image, ppd, values), where the values are those of its parameters. If it has an
/// attribute `gradient`, that is called as gradient(image, ppd, weights).
class Guest : public catalogue::Model {
 public:
  /// `caller` must be serving, whenever this runs. One that `takes_colour` is given a colour image
  /// whole, as (rows, cols, 3).
  Guest(Caller& caller, py::handle function, bool differentiable, const catalogue::Texts& names,
        bool takes_colour = false);

  bool has_gradient() const override { return differentiable_; }
  bool has_own_colour() const override { return takes_colour_; }
  std::unique_ptr<Model> with_defaults() const override {
    return std::make_unique<Guest>(caller_, function_, differentiable_, names_, takes_colour_);
  }

 private:
  catalogue::Outcome see(const catalogue::Input& input,
                         const catalogue::Context& context) const override;
  catalogue::Outcome see_colour(const percept::ColourImage<float>& image,
                                const catalogue::Context& context) const override;
  Image<float> pull_back(const Image<float>& image, const Image<float>& weights,
                         const catalogue::Context& context) const override;

  Caller& caller_;
  py::handle function_;
  bool differentiable_;
  catalogue::Texts names_;
  bool takes_colour_;
  std::optional<double> ppd_;
  std::vector<std::optional<double>> values_;
};

/// What a task borrows from `caller`: its warnings, and the `functions` by their names.
catalogue::Host host_of(Caller& caller, const py::dict& functions,
                        const catalogue::Texts& varied = {});

/// (results, tables as lists of dictionaries of text, text)
py::tuple to_python(const catalogue::Findings& found);

}  // namespace binding
#pragma GCC visibility pop
