// What the parts of percept._core share. The Python files beside it are the public face.
#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <percept/io/colour.hpp>
#include <percept/io/detail/arrays.hpp>

#include "catalogue/readers.hpp"
#include "python/interpreter.hpp"

#pragma GCC visibility push(hidden)
namespace binding {

namespace py = pybind11;
using percept::Image;
using percept::Index;

void bind_catalogue(py::module_& module);
void bind_tasks(py::module_& module);
void bind_design(py::module_& module);
void bind_match(py::module_& module);
void bind_parts(py::module_& module);
void bind_steps(py::module_& module);

// Arrays cross by the buffer protocol alone, so that the module is tied to no version of NumPy.

/// Memory of ours, which NumPy wraps without a copy.
struct Block {
  std::shared_ptr<void> owner;
  void* data;
  bool single;  // Floats, not doubles.
  std::vector<Index> shape;
};

/// Takes over `values`, which are in C order.
template <class Values>
  requires percept::Real<percept::ScalarOf<Values>>
py::object to_array(Values values, std::vector<Index> shape) {
  const auto owner = std::make_shared<Values>(std::move(values));
  Block block{owner, nullptr, std::same_as<percept::ScalarOf<Values>, float>, std::move(shape)};
  if constexpr (requires { owner->values(); }) {
    block.data = owner->values().data();
  } else {
    block.data = owner->data();
  }
  return interpreter::call(py::module_::import("numpy").attr("asarray"),
                           py::make_tuple(std::move(block)));
}

template <percept::Real T>
py::object to_array(Image<T> image) {
  std::vector shape{image.rows(), image.cols()};
  return to_array(std::move(image), std::move(shape));
}

template <percept::Real T>
py::object to_array(percept::Volume<T> field) {
  std::vector shape{field.channels(), field.rows(), field.cols()};
  return to_array(std::move(field), std::move(shape));
}

/// As (rows, cols, 3).
inline py::object to_array(const percept::ColourImage<double>& image) {
  return to_array(percept::detail::interleaved(image), {image.rows(), image.cols(), 3});
}

/// A copy of an array of `T` in C order, with its last axis as the columns.
template <percept::Real T>
Image<T> from_array(const py::handle& array) {
  const py::buffer_info info = py::reinterpret_borrow<py::buffer>(array).request();
  if (info.format != py::format_descriptor<T>::format() ||
      PyBuffer_IsContiguous(info.view(), 'C') == 0 || info.ndim == 0)
    throw percept::InvalidArgument("expected a contiguous array of floats");
  const Index cols = info.shape.back();
  return Image<T>::Map(static_cast<const T*>(info.ptr), cols == 0 ? 0 : info.size / cols, cols);
}

/// The same for one of three axes.
template <percept::Real T>
percept::Volume<T> from_stack(const py::handle& array) {
  const Image<T> values = from_array<T>(array);
  const auto shape = array.attr("shape").cast<std::array<Index, 3>>();
  percept::Volume<T> field(percept::Shape{shape[0], shape[1], shape[2]});
  std::copy_n(values.data(), values.size(), field.values().data());
  return field;
}

/// The same for one of (rows, cols, 3).
inline percept::ColourImage<double> from_colours(const py::handle& array) {
  const Image<double> samples = from_array<double>(array);
  const auto shape = array.attr("shape").cast<std::array<Index, 3>>();
  percept::detail::require_within("the last axis", shape[2], 3, 3);
  percept::ColourImage<double> image(shape[0], shape[1], percept::Colour::Zero());
  for (Index i = 0; i < samples.size(); ++i) image.plane(i % 3)(i / 3) = samples(i);
  return image;
}

/// From (name, array or None): an array of any layout, which it holds on to; or a path.
class HeldSource {
 public:
  explicit HeldSource(const py::handle& pair);
  catalogue::Source source() const { return {name_, view_ ? &*view_ : nullptr}; }

 private:
  std::string name_;
  py::buffer_info buffer_;
  std::optional<percept::detail::ArrayView> view_;
};

/// Options by their names in the catalogue, with values as the program takes them.
using Settings = std::vector<std::pair<std::string, std::string>>;

/// Assigns each setting to the first of `owners` that has it.
void assign(const Settings& settings, std::initializer_list<catalogue::Parameters*> owners);

/// The options for reading an image and a mask.
struct Readers : catalogue::Configurable {
  explicit Readers(const catalogue::Warn& warn) : images(warn), masks(warn) {
    images.declare(parameters);
    images.declare_resize(parameters);
    masks.declare(parameters);
  }

  catalogue::ImageReader images;
  catalogue::MaskReader masks;
};

/// Paths need not be UTF-8, and so neither need the texts that quote them.
py::str to_python(const std::string& text);
py::dict to_python(const catalogue::Results& results);

}  // namespace binding
#pragma GCC visibility pop
