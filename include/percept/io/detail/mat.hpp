// MATLAB's files of versions 5 to 7.3, through libmatio, which reads and writes only by name.
#pragma once

#include <matio.h>

#include <mutex>
#include <percept/io/detail/arrays.hpp>
#include <percept/io/detail/c_library.hpp>
#include <percept/io/detail/records.hpp>
#include <percept/io/detail/staged_file.hpp>
#include <percept/io/file.hpp>

namespace percept::detail {

/// Holds libmatio, which like HDF5 below it serves one thread, and collects what it would print.
class MatSession {
 public:
  MatSession() {
    complaint().clear();
    Mat_LogInitFunc("percept", [](int level, char* message) {
      if (level <= MATIO_LOG_LEVEL_CRITICAL && complaint().empty()) complaint() = message;
    });
  }

  /// It may complain and still return data.
  static void check(bool ok) {
    if (!ok || !complaint().empty())
      malformed("bad MAT file, truncated or damaged", complaint().empty() ? "" : ": ", complaint());
  }

 private:
  static std::string& complaint() {
    static std::string text;
    return text;
  }
  static std::mutex& mutex() {
    static std::mutex one;
    return one;
  }

  std::lock_guard<std::mutex> lock_{mutex()};
};

using MatFile = std::unique_ptr<mat_t, decltype(&Mat_Close)>;
using MatVariable = std::unique_ptr<matvar_t, decltype(&Mat_VarFree)>;

/// libmatio passes over a variable of version 5 that is cut short, or reads it in part.
inline void require_whole_mat(std::string_view bytes) {
  if (bytes.size() < 128) MatSession::check(false);
  const bool big = bytes[126] == 'M';
  if (load_bytes(&bytes[124], 2, big) != 0x0100) return;
  for (std::size_t at = 128; at < bytes.size(); at += 8 + load_bytes(&bytes[at + 4], 4, big)) {
    MatSession::check(at + 8 <= bytes.size() &&
                      load_bytes(&bytes[at + 4], 4, big) <= bytes.size() - at - 8);
  }
}

inline ArrayView mat_array(const matvar_t& variable) {
  const int kind = variable.class_type;
  if (kind < MAT_C_DOUBLE || kind > MAT_C_UINT64 || variable.isComplex != 0) {
    malformed("the variable '", variable.name, "' is ",
              variable.isComplex != 0 ? "complex"
              : kind == MAT_C_STRUCT  ? "a struct"
              : kind == MAT_C_CELL    ? "a cell array"
              : kind == MAT_C_SPARSE  ? "sparse"
                                      : "not numeric",
              "; save the image as a full, real array of its own");
  }
  // The classes run double, single, then signed and unsigned integers of each size.
  const char letter = variable.isLogical != 0        ? 'b'
                      : kind <= MAT_C_SINGLE         ? 'f'
                      : (kind - MAT_C_INT8) % 2 == 0 ? 'i'
                                                     : 'u';
  ArrayView array{static_cast<const unsigned char*>(variable.data),
                  {letter, Index(Mat_SizeOfClass(kind))},
                  {},
                  true};
  for (int i = 0; i < variable.rank; ++i) array.axes.push_back({Index(variable.dims[i])});
  return array;
}

/// Python's h5py marks the name of a class as padded with zeros, where MATLAB has it terminated.
/// libmatio would then lose its last letter. Returns nothing if there is no such name.
inline std::string with_terminated_classes(std::string_view bytes) {
  using namespace std::string_view_literals;
  constexpr auto padded = "MATLAB_class\0\0\0\0\x13\x01"sv;
  return bytes.find(padded) == npos ? ""
                                    : replace_all(bytes, padded, "MATLAB_class\0\0\0\0\x13\0"sv);
}

inline void decode_mat(std::string_view bytes, Request& request) {
  const std::string mended = with_terminated_classes(bytes);
  if (!mended.empty()) bytes = mended;
  std::optional<TemporaryFile> copy;
  std::error_code ignored;
  if (!mended.empty() || request.file == nullptr ||
      !std::filesystem::is_regular_file(*request.file, ignored)) {
    const io::Path folder = std::filesystem::temp_directory_path();
    write_through(copy.emplace(folder, folder).handle.get(), bytes, folder);
    copy->handle.reset();
  }
  const MatSession session;
  MatVariable variable(nullptr, Mat_VarFree);
  require_whole_mat(bytes);
  {
    const MatFile file(
        Mat_Open((copy ? copy->path : *request.file).string().c_str(), MAT_ACC_RDONLY), Mat_Close);
    MatSession::check(file != nullptr);
    std::vector<MatVariable> variables;
    std::vector<std::string> names;
    while (matvar_t* const next = Mat_VarReadNextInfo(file.get())) {
      variables.emplace_back(next, Mat_VarFree);
      names.emplace_back(next->name != nullptr ? next->name : "");
    }
    MatSession::check(true);
    const std::size_t chosen = choose_variable(names, request);
    MatSession::check(variables[chosen]->name != nullptr);
    const ArrayLayout refuses_what_is_too_large(mat_array(*variables[chosen]), request);
    variable.reset(Mat_VarRead(file.get(), names[chosen].c_str()));
    MatSession::check(variable && variable->data != nullptr);
  }
  ArrayView array = mat_array(*variable);
  MatSession::check(array.pack(true, Index(variable->nbytes)));
  decode_array(array, request);
}

/// `values` is row-major. The variable is named `name`.
template <class T>
  requires Real<T> || std::same_as<T, int>
std::string encode_mat(const T* values, Index rows, Index cols, const char* name, bool hdf5) {
  std::vector<T> columns(std::size_t(rows * cols));
  for (Index i = 0; i < rows * cols; ++i)
    columns[std::size_t(i % cols * rows + i / cols)] = values[i];
  hdf5 = hdf5 || columns.size() * sizeof(T) > 2'000'000'000;
  const io::Path folder = std::filesystem::temp_directory_path();
  TemporaryFile copy(folder, folder);
  copy.handle.reset();
  const MatSession session;
  // The usual header holds the date, which would make equal results differ.
  MatFile file(Mat_CreateVer(copy.path.string().c_str(),
                             hdf5 ? "MATLAB 7.3 MAT-file, written by percept, HDF5 schema 1.00 ."
                                  : "MATLAB 5.0 MAT-file, written by percept",
                             hdf5 ? MAT_FT_MAT73 : MAT_FT_MAT5),
               Mat_Close);
  std::array dims{std::size_t(rows), std::size_t(cols)};
  constexpr bool wide = std::same_as<T, double>;
  const MatVariable variable(Mat_VarCreate(name,
                                           wide      ? MAT_C_DOUBLE
                                           : Real<T> ? MAT_C_SINGLE
                                                     : MAT_C_INT32,
                                           wide      ? MAT_T_DOUBLE
                                           : Real<T> ? MAT_T_SINGLE
                                                     : MAT_T_INT32,
                                           2, dims.data(), columns.data(), MAT_F_DONT_COPY_DATA),
                             Mat_VarFree);
  const bool written = file && variable &&
                       Mat_VarWrite(file.get(), variable.get(), MAT_COMPRESSION_NONE) == 0 &&
                       Mat_Close(file.release()) == 0;
  std::string bytes = io::read_file(copy.path);
  // Its writes are not checked, so a full disk shows only in the length.
  if (!written || bytes.size() < 176 + columns.size() * sizeof(T))
    throw io::FileError(folder, "cannot write a MAT file here, where it is put together");
  return bytes;
}

}  // namespace percept::detail
