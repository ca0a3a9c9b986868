// Compiles a template of an .ipp file for both scalar types.
#pragma once

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are names.

/// A function, not overloaded, whose first template parameter is the scalar type.
#define PERCEPT_FUNCTION(name)                \
  template decltype(name<float>) name<float>; \
  template decltype(name<double>) name<double>

/// A class whose first template parameter is the scalar type; the others take their defaults.
#define PERCEPT_CLASS(name)   \
  template class name<float>; \
  template class name<double>

// NOLINTEND(bugprone-macro-parentheses)
