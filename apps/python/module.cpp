// The module percept._core, and the conversions that its parts share.
#include <percept/core/parallel.hpp>
#include <percept/core/version.hpp>

#include "python/bindings.hpp"

namespace binding {

HeldSource::HeldSource(const py::handle& pair) : name_(pair[py::int_(0)].cast<std::string>()) {
  const py::object array = pair[py::int_(1)];
  if (array.is_none()) return;
  buffer_ = py::buffer(array).request();
  const percept::detail::SampleType type{array.attr("dtype").attr("kind").cast<char>(),
                                         buffer_.itemsize};
  if (!type.supported()) throw percept::InvalidArgument(name_ + " is not of a real type");
  view_ = {static_cast<const unsigned char*>(buffer_.ptr), type};
  view_->picture = py::hasattr(array, "is_picture");
  for (std::size_t i = 0; i < buffer_.shape.size(); ++i)
    view_->axes.push_back({buffer_.shape[i], buffer_.strides[i]});
}

void assign(const Settings& settings, std::initializer_list<catalogue::Parameters*> owners) {
  for (const auto& [name, text] : settings) {
    catalogue::Parameter* parameter = nullptr;
    for (catalogue::Parameters* owner : owners) {
      if (parameter == nullptr) parameter = owner->find(name);
    }
    if (parameter == nullptr) throw percept::InvalidArgument("there is no option --" + name);
    parameter->assign(text);
  }
}

py::str to_python(const std::string& text) {
  return py::reinterpret_steal<py::str>(
      PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "backslashreplace"));
}

py::dict to_python(const catalogue::Results& results) {
  py::dict all;
  for (const auto& [name, value] : results) all[to_python(name)] = py::cast(value);
  return all;
}

namespace {

py::buffer_info describe_block(const Block& block) {
  const Index size = block.single ? 4 : 8;
  std::vector<Index> strides(block.shape.size(), size);
  for (std::size_t i = strides.size() - 1; i > 0; --i) strides[i - 1] = strides[i] * block.shape[i];
  static double nothing = 0;  // An empty array needs an address too.
  return {block.data == nullptr ? &nothing : block.data,
          size,
          block.single ? "f" : "d",
          std::ssize(strides),
          block.shape,
          strides};
}

/// Ours become _core.Error, so that they can be told from those of the user's functions.
void register_errors(py::module_& module) {
  static py::handle error =
      py::exception<std::exception>(module, "Error", PyExc_ValueError).release();
  py::register_local_exception_translator([](std::exception_ptr thrown) {
    try {
      std::rethrow_exception(std::move(thrown));
    } catch (const std::bad_alloc&) {
      PyErr_SetString(PyExc_MemoryError, "out of memory; try a smaller image or smaller settings");
    } catch (py::error_already_set& raised) {
      raised.restore();
    } catch (const std::exception& other) {
      PyErr_SetObject(error.ptr(), to_python(catalogue::explain(other)).ptr());
    }
  });
}

}  // namespace

PYBIND11_MODULE(_core, module) {
  module.attr("version") = percept::version();
  module.attr("commit") = percept::commit();
  interpreter::watch();
  register_errors(module);
  py::class_<Block>(module, "Block", py::buffer_protocol(), py::module_local())
      .def_buffer(&describe_block);
  module.def("threads", &percept::threads);
  module.def("set_threads", &percept::set_threads);
  bind_catalogue(module);
  bind_tasks(module);
  bind_design(module);
  bind_match(module);
  bind_parts(module);
  bind_steps(module);
}

}  // namespace binding
