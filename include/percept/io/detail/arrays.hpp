// Arrays of any shape as images, and the choice among a file's arrays. NumPy, MATLAB and Octave
// share these rules.
#pragma once

#include <percept/io/detail/raster.hpp>

namespace percept::detail {

struct Axis {
  Index size = 1;
  Index stride = 0;  ///< In bytes.
};

struct ArrayView {
  const unsigned char* data = nullptr;
  SampleType type{};
  std::vector<Axis> axes{};
  bool matlab = false;  ///< Frames come last, and there is no alpha.

  /// Lays the axes out one after another, and says whether `bytes` hold them all.
  bool pack(bool column_major, Index bytes) {
    Index stride = type.size;
    for (std::size_t i = 0; i < axes.size(); ++i) {
      Axis& axis = axes[column_major ? i : axes.size() - 1 - i];
      axis.stride = stride;
      if (stride > 0 && axis.size > bytes / stride) return false;
      stride *= axis.size;
    }
    return stride <= bytes;
  }

  std::string shape() const {
    std::string text;
    for (const Axis& axis : axes) text += concat(text.empty() ? "" : ", ", axis.size);
    return "(" + text + ")";
  }
};

/// Which axis of an array is which.
class ArrayLayout {
 public:
  Axis frames, rows, cols, channels;

  ArrayLayout(const ArrayView& array, Request& request) {
    const io::ReadOptions& options = request.options;
    const std::string name = "the array of shape " + array.shape();
    std::vector<Axis> axes = array.axes;
    if (axes.empty()) malformed("the array is a single number, not an image");
    const bool stack = options.frame_axis != io::FrameAxis::usual;
    const auto coloured = [&](const Axis& axis) {
      return axis.size == 3 || (!array.matlab && (axis.size == 2 || axis.size == 4));
    };
    if (axes.size() == 3 && coloured(axes[2]) && !stack &&
        (axes[0].size == 1 || axes[1].size == 1)) {
      request.warn({codes::frame_axis,
                    concat(name, " was read as a line of pixels with ", axes[2].size,
                           " samples each; with frames on its first axis it is a grey image"),
                    {"first"}});
    } else {
      for (std::size_t i = axes.size(); i-- > 0 && axes.size() > 2;) {
        if (axes[i].size == 1) axes.erase(axes.begin() + Index(i));
      }
    }
    if (axes.size() == 1) axes.insert(axes.begin(), Axis{});

    // Asking for a frame makes a stack of what could be colour, unless there is an axis for each.
    const bool grey_stack = array.matlab && array.axes.size() == 4 && array.axes[2].size == 1;
    const bool colour = axes.size() == 3 && coloured(axes[2]) && !stack && !grey_stack &&
                        options.frame.value_or(0) == 0;
    if (axes.size() > 2 && !colour) {
      const bool last = stack ? options.frame_axis == io::FrameAxis::last
                              : array.matlab || (axes.size() == 3 && coloured(axes[2]) &&
                                                 axes[2].size < axes[0].size);
      frames = last ? axes.back() : axes.front();
      axes.erase(last ? axes.end() - 1 : axes.begin());
      const Index rival = last ? axes.front().size : axes.back().size;
      if (!stack && axes.size() == 2 && rival < frames.size) {
        const char* const other = last ? "first" : "last";
        request.warn({codes::frame_axis,
                      concat(name, " was read as ", frames.size, " frames; its ", other,
                             " axis would give ", rival),
                      {other}});
      }
    }
    if (axes.size() > 3 || (axes.size() == 3 && !coloured(axes[2]))) {
      malformed(name,
                " is no image: that is (rows, cols) or (rows, cols, 2 to 4), or a stack of those");
    }
    rows = axes[0];
    cols = axes[1];
    if (axes.size() == 3) channels = axes[2];
    require_image_size(rows.size, cols.size, options);
    if (frames.size == 0) malformed(name, " is empty");
    if (channels.size % 2 == 0 && options.extra_sample == io::ExtraSample::ignore) --channels.size;
    if (channels.size == 2 && options.extra_sample == io::ExtraSample::usual) {
      request.warn({codes::grey_and_alpha,
                    name + " was read as grey and alpha; it may be two frames on its last axis"});
    }
    if (colour && options.frame) {
      request.warn({codes::frame_axis,
                    name + " was read as one image in colour; it may be a stack on its last axis",
                    {"last"}});
    }
  }
};

inline void decode_array(const ArrayView& array, Request& request) {
  const ArrayLayout layout(array, request);
  const auto [first, end] =
      request.frames(layout.frames.size, "the array of shape " + array.shape());
  for (Index frame = first; frame < end; ++frame) {
    request.deliver({layout.rows.size,
                     layout.cols.size,
                     layout.channels.size,
                     array.type,
                     array.type.full_scale(),
                     array.data + frame * layout.frames.stride,
                     {layout.rows.stride, layout.cols.stride, layout.channels.stride}});
  }
}

/// The position of the array that the user wants.
inline std::size_t choose_variable(const std::vector<std::string>& names, Request& request) {
  const std::string_view wanted = request.options.variable;
  request.variable_used = true;
  if (names.empty()) malformed("the file holds no array");
  if (wanted.empty() && names.size() == 1) return 0;
  std::string list;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (!wanted.empty() && names[i] == wanted) return i;
    list += concat(i == 0 ? "'" : ", '", names[i], "'");
  }
  if (!wanted.empty()) malformed("there is no variable '", wanted, "'; the file holds ", list);
  refuse({codes::several_variables,
          concat("the file holds ", names.size(), " variables: ", list, "; pick one")});
}

}  // namespace percept::detail
