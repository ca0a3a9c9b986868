// The options by which files become a model's input and its targets. Every front end shares them.
#pragma once

#include <percept/io/image.hpp>

#include "catalogue/catalogue.hpp"

namespace catalogue {

/// Told of each guess about a file, from any thread.
using Warn = std::function<void(const Notice&)>;

/// A file; or an array in memory, and what to call it.
struct Source {
  std::string name;
  const percept::detail::ArrayView* array = nullptr;
};

class ImageReader {
 public:
  explicit ImageReader(Warn warn) : warn_(std::move(warn)) {}

  void declare(Parameters& parameters);
  void declare_resize(Parameters& parameters);

  /// Fails now if an option is malformed.
  void check() const;

  template <percept::Real T>
  percept::io::Picture<T> picture(const Source& source, Colours colours = Colours::none) const;
  /// The image of a trial that gives its `ppd`, or 0.
  Input read_trial(const std::string& path, double ppd, Colours colours = Colours::none) const;
  std::vector<Image<float>> read_stack(const Source& source) const;
  Input input(const Source& source, Colours colours = Colours::none) const;
  /// Whether the user has asked to undo the sRGB curve.
  bool srgb() const { return options_.srgb; }
  /// Each frame of a file in turn. Each kind of warning is given once.
  void for_each_frame(const std::string& path, Colours colours,
                      const std::function<void(const Input&)>& use,
                      const percept::Progress& progress) const;

 private:
  percept::io::ReadOptions options(Colours colours = Colours::none) const;
  template <percept::Real T>
  percept::io::Picture<T> decode(const Source& source, Colours colours) const;
  Input to_input(const std::string& name, percept::io::Picture<float>& picture,
                 Colours colours) const;
  percept::Pixel resized(percept::Pixel size) const;
  /// Warns, and resizes.
  template <percept::Real T>
  void finish(const std::string& path, percept::io::Picture<T>& picture) const;

  Warn warn_;
  percept::io::ReadOptions options_;
  std::string range_;
  std::string variable_;
  std::string resize_;
};

/// The labelled regions of a mask.
struct Targets {
  std::string path;
  percept::Mask mask;
  std::vector<int> labels;
  std::vector<int> compared{};  // Two labels; none if the mask leaves that open.

  /// A mask with 1 and 2 on the compared regions, or an error that says what is missing.
  percept::Mask pair() const;
  /// `mean_L` for each label L, for a percept of `input`.
  Results means(const Image<double>& percept, const Input& input) const;
  /// The first compared region minus the second, or the model's own effect. If it has none, it
  /// warns.
  std::optional<double> effect(const Outcome& seen, const Input& input, const Warn& warn) const;
  /// For a percept in colour: `colour_L` for each label L, and `colour_effect` if two are compared.
  Results colours(const Outcome& seen, const Input& input) const;
  /// means() and colours(), and the effect if two labels are compared.
  Results report(const Outcome& seen, const Input& input, const Warn& warn) const;
};

class MaskReader {
 public:
  explicit MaskReader(Warn warn) : warn_(std::move(warn)) {}

  void declare(Parameters& parameters);
  /// `compare`, as "A,B", overrides the option.
  Targets read(const Source& source, const std::string& compare = "") const;
  /// Applies the option to targets that came from no file.
  void choose(Targets& targets) const;

 private:
  Warn warn_;
  std::string compare_;
  std::string variable_;
};

/// `mask`, which has the size of the file behind `input`, at the size of `input` itself.
percept::Mask fit_mask(const std::string& path, const percept::Mask& mask, const Input& input);

/// Runs `model`, which is shown the `targets` if it picks by them. They may be null.
Outcome run_with(const Model& model, const Input& input, const Targets* targets,
                 const Context& context);

/// Says what `picture` holds, and how to scale it otherwise.
template <percept::Real T>
Notice describe_units(const percept::io::Picture<T>& picture) {
  const auto [black, white] = picture.range;
  return {codes::not_grey_levels,
          concat("the stored values span ", picture.stored.black, " to ", picture.stored.white,
                 black == 0 && white == 1
                     ? ""
                     : concat(", with ", black, " read as black and ", white, " as white"),
                 "; ", picture.advice),
          picture.other_ranges};
}

}  // namespace catalogue
