/// \file
/// Warnings and errors that a program can tell apart without reading their text.
#pragma once

#include <exception>
#include <string>
#include <vector>

// Like the exceptions, these are the same types under every setting of the compiler.
namespace percept {

/// A guess, a doubt or the cause of an error. Its wording may change between releases; its code
/// does not.
struct Notice {
  std::string code;  ///< Its kind. The library's are in `codes`.
  std::string text;  ///< What happened, and what would change it.
  /// Settings to try for the option that its code concerns, such as "0,4095" for a range.
  std::vector<std::string> values{};
};

/// An `Error` that also carries a code. It is caught as an `Error`.
template <class Error>
struct Coded : Error, Notice {
  /// The text of `notice` becomes what error.what() says.
  [[gnu::cold]] Coded(const Error& error, Notice notice) : Error(error), Notice(std::move(notice)) {
    text = error.what();
  }
  /// An error that says the text of `notice`.
  [[gnu::cold]] explicit Coded(const Notice& notice) : Error(notice.text), Notice(notice) {}
};

/// What `error` says. The code is empty if it has none.
inline Notice notice_of(const std::exception& error) {
  const auto* const notice = dynamic_cast<const Notice*>(&error);
  return notice != nullptr ? *notice : Notice{"", error.what()};
}

}  // namespace percept

/// The codes of the library's notices, each with the option that it concerns.
namespace percept::codes {

/// The type of each.
using Code = const char*;

inline constexpr Code not_grey_levels = "not-grey-levels";  ///< ReadOptions::range.
inline constexpr Code unfilled_bits = "unfilled-bits";      ///< ReadOptions::range.
inline constexpr Code almost_black = "almost-black";        ///< ReadOptions::range.
inline constexpr Code inverted_floats = "inverted-floats";  ///< ReadOptions::range.
inline constexpr Code wide_range = "wide-range";            ///< The range exceeds the file's depth.
inline constexpr Code hidden_figure = "hidden-figure";      ///< ReadOptions::background.
inline constexpr Code too_large = "too-large";              ///< ReadOptions::max_pixels.

inline constexpr Code several_variables = "several-variables";  ///< ReadOptions::variable.
inline constexpr Code unused_variable = "unused-variable";      ///< ReadOptions::variable.
inline constexpr Code stack = "stack";                          ///< ReadOptions::frame.
inline constexpr Code frame_axis = "frame-axis";                ///< ReadOptions::frame_axis.
inline constexpr Code frames_or_colours = "frames-or-colours";  ///< The next, or a frame.
inline constexpr Code channels_first = "channels-first";        ///< ReadOptions::channels_first.
inline constexpr Code grey_and_alpha = "grey-and-alpha";        ///< Or two frames on the last axis.
inline constexpr Code extra_sample = "extra-sample";            ///< ReadOptions::extra_sample.
inline constexpr Code extra_channel = "extra-channel";          ///< The same, or a frame.

inline constexpr Code decimal_mark = "decimal-mark";  ///< ReadOptions::decimal.
inline constexpr Code calibration = "calibration";    ///< The file's own was not applied.
inline constexpr Code false_colour = "false-colour";  ///< The image is a plot of other values.
inline constexpr Code colour_contrast = "colour-contrast";  ///< Grey loses most of the image.
inline constexpr Code linear_colours = "linear-colours";    ///< Bytes were not taken for sRGB.

inline constexpr Code maybe_damaged = "maybe-damaged";  ///< The decoder cannot tell.
inline constexpr Code text_blocks = "text-blocks";      ///< The text may hold several images.
inline constexpr Code label_order = "label-order";      ///< Two labels may be meant the other way.
inline constexpr Code blurred_mask = "blurred-mask";    ///< LabelOptions::accept_blurred.
inline constexpr Code no_target = "no-target";          ///< SizeOptions::targets.

inline constexpr Code not_converged = "not-converged";      ///< A cap on iterations or atoms.
inline constexpr Code out_of_reach = "out-of-reach";        ///< A bound on a solver's residual.
inline constexpr Code unequal_columns = "unequal-columns";  ///< OmpOptions::normalise.
inline constexpr Code stray_delays = "stray-delays";        ///< The delays of a LifNetwork.

}  // namespace percept::codes
