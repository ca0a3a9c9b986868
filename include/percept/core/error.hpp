/// \file
/// The exceptions that the library throws.
#pragma once

#include <stdexcept>

// These depend on no setting of the compiler, so any file of a program can catch them.
namespace percept {

/// Bad input. The message names the parameter, its value and the valid range.
struct InvalidArgument : std::invalid_argument {
  using std::invalid_argument::invalid_argument;
};

/// An image whose values are not the grey levels in [0, 1] that a model expects.
struct NotGreyLevels : InvalidArgument {
  using InvalidArgument::InvalidArgument;
};

/// A computation that ran away. Converging slowly is not an error: results report it.
struct NumericalError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// A Progress callback returned false.
struct Cancelled : std::runtime_error {
  Cancelled() : std::runtime_error("cancelled") {}
};

}  // namespace percept
