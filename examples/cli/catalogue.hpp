// The models, stimuli and commands that the program offers.
#pragma once

#include <memory>
#include <percept/core/progress.hpp>
#include <percept/io/file.hpp>
#include <percept/stimuli/stimulus.hpp>

#include "cli/parameters.hpp"

namespace cli {

using percept::Image;
using Results = std::vector<std::pair<std::string, Value>>;

/// What every run is given.
struct Context {
  std::uint64_t seed = 0;
  percept::Progress progress{};
};

struct Outcome {
  Image<double> percept;
  Results results{};
  bool luminance = true;  // If not, a PNG shows the values from lowest to highest.
  Texts warnings{};
  std::vector<percept::io::File> files{};
};

/// Each of these declares its parameters in its constructor.
struct Configurable {
  Parameters parameters;
  virtual ~Configurable() = default;
};

struct Model : Configurable {
  virtual Outcome run(const Image<float>& image, const Context& context) const = 0;
};

struct Generator : Configurable {
  virtual percept::Stimulus<double> draw() const = 0;
};

struct Command : Configurable {
  /// Returns what --json reports.
  virtual Results execute(const Context& context) = 0;
  /// The model or generator whose parameters it takes too.
  virtual Configurable* subject() { return nullptr; }
  /// Set by --json, when stdout must hold nothing else.
  bool quiet = false;
  /// Set by a command that leaves the reporting to another process.
  bool silent = false;
};

template <std::derived_from<Configurable> T>
struct Entry {
  std::string name;
  std::string summary;
  std::function<std::unique_ptr<T>()> make;
};

/// A function that makes a `T` from `arguments`.
template <std::derived_from<Configurable> T, std::copy_constructible... Arguments>
auto maker(Arguments... arguments) {
  return [=] { return std::make_unique<T>(arguments...); };
}

using Models = std::vector<Entry<Model>>;
const Models& models();
const std::vector<Entry<Generator>>& generators();

/// The model that a text such as "lhe2d:preset=general,ppd=16" describes.
std::unique_ptr<Model> make_model(const std::string& description);
/// The parameter of this name, or an error that lists the names there are.
Parameter& find_parameter(Model& model, const std::string& name);
/// The pixel in "ROW,COL".
percept::Pixel parse_pixel(const std::string& flag, const std::string& text);

// One function for each file of models/ and commands/.
Models neural_field_models();
Models compressive_models();
Models predictive_models();
Models scale_space_models();
Models geometry_models();
Models odog_models();
std::unique_ptr<Command> list_command();
std::unique_ptr<Command> run_command(const Entry<Model>& model);
std::unique_ptr<Command> stimulus_command(const Entry<Generator>& generator);
std::unique_ptr<Command> convert_command();
std::unique_ptr<Command> train_command();
std::unique_ptr<Command> score_command();
std::unique_ptr<Command> fit_command();
std::unique_ptr<Command> sweep_command();

}  // namespace cli
