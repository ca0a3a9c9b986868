/// \file
/// Masks from files, as paint programs and scripts save them; docs/files.md has the rules.
#pragma once

#include <percept/core/detail/bindings.hpp>
#include <percept/io/file.hpp>
#include <percept/io/image_options.hpp>

namespace percept::inline PERCEPT_ABI::io {

/// Options of read_labels().
struct LabelOptions {
  ReadOptions file{};  ///< Its `variable`, `frame` and limit apply; range and background do not.
  bool accept_blurred = false;  ///< Warn of a mask that was resampled, rather than refuse it.
};

/// What read_labels() returns.
struct Labels {
  /// 0 on the ground. Whole values and the indices of a palette are the labels. Fractions and
  /// colours are numbered from 1, the darkest first.
  Mask mask;
  std::vector<int> labels{};            ///< Those that occur, rising, without the ground.
  std::vector<std::string> warnings{};  ///< The texts of `notices`.
  std::vector<Notice> notices{};        ///< Each guess that was made.

  /// What a structured binding takes.
  using Bound = detail::Members<&Labels::mask, &Labels::labels, &Labels::warnings>;
};

/// The mask in the file `path`.
/// \throws FileError if it is none, or if resampling or JPEG has made up labels.
Labels read_labels(const Path& path, const LabelOptions& options = {});

}  // namespace percept::inline PERCEPT_ABI::io

namespace percept::inline PERCEPT_ABI::detail {

struct ArrayView;

/// read_labels() for an array in memory.
io::Labels array_labels(const ArrayView& array, const io::LabelOptions& options);

}  // namespace percept::inline PERCEPT_ABI::detail

#ifndef PERCEPT_COMPILED
#include <percept/io/labels.ipp>
#endif
