// The models and stimuli by name, with their parameters and help. It knows no terminal.
#pragma once

#include <memory>
#include <percept/core/colour_image.hpp>
#include <percept/core/fit_range.hpp>
#include <percept/core/progress.hpp>
#include <percept/core/volume.hpp>
#include <percept/io/file.hpp>
#include <percept/io/image_options.hpp>
#include <percept/stimuli/stimulus.hpp>

#include "catalogue/parameters.hpp"

namespace catalogue {

using percept::Image;
using Results = std::vector<std::pair<std::string, Value>>;

inline Value to_value(const percept::Colour& colour) {
  return std::vector{colour[0], colour[1], colour[2]};
}

/// For a table: the single numbers, and then each element of a list as NAME_1, NAME_2 and so on.
std::vector<std::pair<std::string, double>> numbers_in(const Results& results);

/// The numbers of many results, as a list for each name. One that a row lacks is NaN there.
class Columns {
 public:
  void add(const Results& row);
  Index rows() const { return rows_; }
  const Results& results() const { return columns_; }

 private:
  Results columns_;
  Index rows_ = 0;
};

/// `warnings` and `warning_codes`, as every command reports them.
Results warning_results(const Notices& warnings);

/// The file in a folder of results that says what made them.
inline constexpr const char* record_name = "run.json";

/// What every run is given.
struct Context {
  std::uint64_t seed = 0;
  percept::Progress progress{};
  bool arrays = false;  // Whether to fill in Outcome::arrays.
};

/// What a model is told of an image's colours.
enum class Colours {
  none,    // Only their grey.
  stored,  // Red, green and blue as they are stored, to tell the parts of a figure apart.
  light,   // Linear light. Its percept is in colour too.
};

/// What a model is shown.
struct Input {
  Image<float> grey;
  percept::Volume<float>
      colour{};               // RGB, for a model that sees colour; no channels if there is none.
  percept::Pixel original{};  // Its size before it was resized; zero if it was not.
  Notice units{};             // What to say if its values are no grey levels.
  double stored_ppd = 0;      // What its file says, if anything.
  percept::ColourImage<float> light{};  // Under Colours::light, unless the image is grey.
  percept::io::Range range{};           // The stored values of black and white.
  bool srgb = false;                    // Whether that curve was undone.
  percept::Mask mask{};                 // For a model that picks what to report; may be empty.
  bool chromatic = false;               // Whether the file has colours, even if they were not read.

  bool resized() const { return original.row > 0; }
};

/// Values in C order, in an array of any shape.
struct Array {
  Image<double> values;
  std::vector<Index> shape;
};

struct Outcome {
  Image<double> percept;
  Results results{};
  bool luminance = true;  // If not, a PNG shows the values from lowest to highest.
  Notices warnings{};
  std::vector<percept::io::File> files{};
  std::vector<std::pair<std::string, Array>> arrays{};  // What options would write to files.
  Texts headline{};  // The results that are its answer, and so are printed.
  /// For a model that judges no brightness: its own effect of label 1 against label 2, or why there
  /// is none.
  std::function<std::variant<double, Notice>(const percept::Mask&)> effect{};
  bool stretched = false;                 // Whether its luminances were stretched to a fixed range.
  percept::ColourImage<double> colour{};  // If it is in colour; `percept` is then its luminance.
  /// For a brightness, which needs no sRGB curve: the factor that makes a picture of it.
  std::optional<double> exposure{};
  std::string text{};  // Printed before the headline, for an answer that needs a table.

  /// Whether its values say nothing of grey levels, but for their order.
  bool any_units() const { return !luminance || stretched || exposure.has_value(); }
};

/// Each of these declares its parameters in its constructor.
struct Configurable {
  Parameters parameters;
  virtual ~Configurable() = default;
};

/// A model in time, as percept::FieldRun is.
class Running {
 public:
  virtual ~Running() = default;
  virtual std::unique_ptr<Running> copy() const = 0;

  /// Takes that many steps, or with none, goes on until it stops. Returns the warnings that
  /// outcome() cannot give, since they take more than one step on an image to show.
  virtual Notices advance(std::optional<Index> steps, const percept::Progress& progress) = 0;
  void show(const Input& frame);
  virtual Outcome outcome() const = 0;

  struct State {
    Index steps;
    double time, overshoot;
    bool stopped, converged;
  };
  virtual State state() const = 0;
  virtual const percept::Volume<float>& field() const = 0;
  virtual void set_field(percept::Volume<float> field) = 0;
  virtual percept::Volume<float> rate(const percept::Volume<float>& field) = 0;

  Notices warnings;  // About its options and its first image.

 private:
  virtual void receive(const Image<float>& frame) = 0;
};

class Model : public Configurable {
 public:
  /// Checks the parameters, and runs. If `input` was resized, `ppd` and the positions (parameters
  /// of type ROW,COL or R0,C0,R1,C1) follow it.
  Outcome run(const Input& input, const Context& context) const;
  /// As run(), but it takes no step yet. It is an error unless it runs_in_time().
  std::unique_ptr<Running> start(const Input& input) const;
  /// Of sum(weights * percept), with respect to `image`. It is an error unless it has_gradient().
  Image<float> gradient(const Image<float>& image, const Image<float>& weights,
                        const Context& context) const;
  /// The same in linear light, for a model that has_own_colour().
  virtual percept::ColourImage<float> colour_gradient(const percept::ColourImage<float>& image,
                                                      const percept::ColourImage<float>& weights,
                                                      const Context& context) const;
  void require_gradient() const;
  /// Another of its kind, with no option given.
  virtual std::unique_ptr<Model> with_defaults() const;
  virtual bool has_gradient() const { return false; }
  virtual bool runs_in_time() const { return false; }
  /// Whether it is given Input::colour. It then judges no brightness, unless it has_own_colour().
  virtual bool sees_colour() const { return false; }
  /// Whether it overrides see_colour(). It then reads colour unasked.
  virtual bool has_own_colour() const { return false; }
  bool judges_brightness() const { return has_own_colour() || !sees_colour(); }
  Colours colours() const;
  /// Adds the option `colour`, unless it has a use of its own for colours.
  void declare_colour();
  /// Whether its defaults were fitted to our own trials: the `measured` or the model-labelled ones.
  virtual bool fitted_to(bool /*measured*/) const { return false; }
  /// Whether they were fitted to the experiments that measured sizes too, and to the laws.
  virtual bool fitted_to_sizes() const { return false; }
  /// The parameters that `fit` varies unless it is told others.
  virtual std::vector<percept::FitRange> fitted() const { return {}; }
  /// Those that no grey image depends on, which it fits afterwards.
  virtual std::vector<percept::FitRange> fitted_in_colour() const { return {}; }

  std::string entry_name;  // Set by make_model().

 protected:
  /// Runs see() on each opponent channel. The results and other outputs are the luminance's.
  Outcome see_opponents(const percept::ColourImage<float>& image, const Context& context) const;

 private:
  virtual Outcome see(const Input& input, const Context& context) const = 0;
  /// It fills in Outcome::colour, and may leave out the percept.
  virtual Outcome see_colour(const percept::ColourImage<float>& image,
                             const Context& context) const {
    return see_opponents(image, context);
  }
  virtual std::unique_ptr<Running> begin(const Input& /*input*/) const { return nullptr; }
  virtual Image<float> pull_back(const Image<float>& /*image*/, const Image<float>& /*weights*/,
                                 const Context& /*context*/) const {
    return {};
  }

  bool opponent_ = false;
};

struct Generator : Configurable {
  virtual percept::Stimulus<double> draw() const = 0;
  /// For a figure in colour, which is then written in place of draw()'s image.
  virtual percept::ColourImage<double> draw_colour() const { return {}; }
};

template <std::derived_from<Configurable> T>
struct Entry {
  std::string name;
  std::string summary;
  std::function<std::unique_ptr<T>()> make;
};

/// A function that makes a `T` from `arguments`.
template <std::derived_from<Configurable> T, std::copy_constructible... Arguments>
auto maker(const Arguments&... arguments) {
  return [=] { return std::make_unique<T>(arguments...); };
}

/// The entry of this name, or an error that lists the names of this `kind`.
template <std::derived_from<Configurable> T>
const Entry<T>& find_entry(const std::vector<Entry<T>>& entries, const std::string& name,
                           const std::string& kind) {
  for (const Entry<T>& entry : entries) {
    if (entry.name == name) return entry;
  }
  Texts names;
  for (const Entry<T>& entry : entries) names.push_back(entry.name);
  throw percept::InvalidArgument(
      concat("there is no ", kind, " '", name, "'; choose from ", join(names, ", ")));
}

using Models = std::vector<Entry<Model>>;
using Generators = std::vector<Entry<Generator>>;
const Models& models();
const Generators& generators();

/// The model that a text such as "lhe2d:preset=general,ppd=16" describes.
std::unique_ptr<Model> make_model(const std::string& description, const Models& guests = {});
/// Likewise the stimulus of "white-thick:ppd=16".
std::unique_ptr<Generator> make_generator(const std::string& description);
/// Tells a model the resolution of its input, if it takes one and has not been told.
void offer_ppd(Model& model, std::optional<double> ppd);
/// Lets `seed` choose the noise of a stimulus, if it has any and no `sample` was given.
void offer_seed(Generator& generator, std::uint64_t seed);
/// The parameter of this name, or an error that lists the names there are.
Parameter& find_parameter(Configurable& owner, const std::string& name);
/// The pixel in "ROW,COL".
percept::Pixel parse_pixel(const std::string& flag, const std::string& text);

}  // namespace catalogue
