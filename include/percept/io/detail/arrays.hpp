// Arrays of any shape as images. NumPy, MATLAB and Octave share these rules.
#pragma once

#include <percept/io/detail/raster.hpp>

namespace percept::inline PERCEPT_ABI::detail {

struct Axis {
  Index size = 1;
  Index stride = 0;  ///< In bytes.
};

struct ArrayView {
  const unsigned char* data = nullptr;
  SampleType type{};
  std::vector<Axis> axes{};
  bool matlab = false;   ///< Frames come last, and there is no alpha.
  bool picture = false;  ///< Its samples were decoded from a picture file.

  /// Lays the axes out one after another, and says whether `room` bytes hold them all.
  bool pack(bool column_major, Index room) {
    Index stride = type.size;
    for (std::size_t i = 0; i < axes.size(); ++i) {
      Axis& axis = axes[column_major ? i : axes.size() - 1 - i];
      axis.stride = stride;
      if (stride > 0 && axis.size > room / stride) return false;
      stride *= axis.size;
    }
    return stride <= room;
  }

  /// What it takes, once pack() has succeeded.
  Index bytes() const {
    for (const Axis& axis : axes) {
      if (axis.size == 0) return 0;
    }
    Index count = type.size;
    for (const Axis& axis : axes) count *= axis.size;
    return count;
  }

  std::string shape() const {
    std::string text;
    for (const Axis& axis : axes) text += concat(text.empty() ? "" : ", ", axis.size);
    return "(" + text + ")";
  }
};

/// Which axis of an array is which, and which frames are wanted. It needs only the shape.
class ArrayLayout {
 public:
  static constexpr auto none = std::size_t(-1);
  std::size_t frames = none;
  Request::Frames wanted{};

  ArrayLayout(const ArrayView& array, Request& request)
      : array_(array), request_(request), name_("the array of shape " + array.shape()) {
    if (array.axes.empty()) malformed("the array is a single number, not an image");
    for (std::size_t i = 0; i < array.axes.size(); ++i) left_.push_back(i);
    take_leading_channels();
    drop_single_axes();
    const bool colour = take_frames();
    if (left_.size() == 3 && channels_ == none && coloured(left_[2])) channels_ = take(2);
    if (left_.size() > 2) {
      const std::string text =
          name_ + " is no image: that is (rows, cols) or (rows, cols, 2 to 4), or a stack of those";
      if (channels_ != none || !coloured(array.axes.size() - 3)) malformed(text);
      refuse({codes::channels_first, text + "; if its channels come before its rows, say so"});
    }
    require_image_size(size(left_[0]), size(left_[1]), options());
    if (size(frames) == 0) malformed(name_, " is empty");
    samples_ = size(channels_);
    if (samples_ % 2 == 0 && options().extra_sample == io::ExtraSample::ignore) --samples_;
    if (samples_ == 2 && options().extra_sample == io::ExtraSample::usual) {
      request.warn({codes::grey_and_alpha,
                    name_ + " was read as grey and alpha; it may be two frames on its last axis"});
    }
    if (colour && options().frame) {
      request.warn({codes::frame_axis,
                    name_ + " was read as one image in colour; it may be a stack on its last axis",
                    {"last"}});
    }
    choose_frames();
  }

  /// One frame of `array`, which may hold fewer frames than the shape that was laid out.
  Raster raster(const ArrayView& array, Index frame) const {
    const auto stride = [&](std::size_t i) { return i == none ? 0 : array.axes[i].stride; };
    Raster view{size(left_[0]),
                size(left_[1]),
                samples_,
                array.type,
                array.type.full_scale(),
                array.data + frame * stride(frames),
                {stride(left_[0]), stride(left_[1]), stride(channels_)}};
    view.array = !array.picture;
    return view;
  }

 private:
  const io::ReadOptions& options() const { return request_.options; }
  bool told_of_stack() const { return options().frame_axis != io::FrameAxis::usual; }
  Index size(std::size_t axis) const { return axis == none ? 1 : array_.axes[axis].size; }

  bool coloured(std::size_t axis) const {
    return size(axis) == 3 || (!array_.matlab && (size(axis) == 2 || size(axis) == 4));
  }

  std::size_t take(std::size_t place) {
    const std::size_t axis = left_[place];
    left_.erase(left_.begin() + Index(place));
    return axis;
  }

  /// As in PyTorch's (images, 3, rows, cols).
  void take_leading_channels() {
    const std::size_t rank = left_.size();
    if (options().channels_first) {
      if (rank < 3 || size(rank - 3) < 1 || size(rank - 3) > 4)
        malformed(name_, " has no 1 to 4 channels before its rows and columns");
      channels_ = take(rank - 3);
      return;
    }
    const bool batch_of_one =
        rank == 4 && size(0) == 1 && size(1) == 3 && size(2) > 1 && size(3) > 4;
    if (!batch_of_one || array_.matlab || told_of_stack() || options().frame.value_or(0) > 0)
      return;
    channels_ = take(1);
    request_.warn({codes::frame_axis,
                   name_ + " was read as red, green and blue; it may be a stack on its first axis",
                   {"first"}});
  }

  void drop_single_axes() {
    if (left_.size() == 3 && channels_ == none && coloured(2) && !told_of_stack() &&
        (size(0) == 1 || size(1) == 1)) {
      return request_.warn(
          {codes::frame_axis,
           concat(name_, " was read as a line of pixels with ", size(2),
                  " samples each; with frames on its first axis it is a grey image"),
           {"first"}});
    }
    for (std::size_t i = channels_ == none ? left_.size() : left_.size() - 2;
         i-- > 0 && left_.size() > 2;) {
      if (size(left_[i]) == 1) take(i);
    }
    if (left_.size() == 1) left_.insert(left_.begin(), none);
  }

  /// Returns whether it took for colour what could be frames.
  bool take_frames() {
    if (left_.size() == 2) return false;
    if (channels_ != none) {
      frames = take(0);
      return false;
    }
    // Asking for a frame makes a stack of what could be colour, unless there is an axis for each.
    const bool grey_stack = array_.matlab && array_.axes.size() == 4 && size(2) == 1;
    const bool doubtful = left_.size() == 3 && coloured(left_[2]);
    if (doubtful && !told_of_stack() && !grey_stack && options().frame.value_or(0) == 0)
      return true;
    const bool last = told_of_stack()
                          ? options().frame_axis == io::FrameAxis::last
                          : array_.matlab || (doubtful && size(left_[2]) < size(left_[0]));
    frames = take(last ? left_.size() - 1 : 0);
    const Index rival = size(last ? left_.front() : left_.back());
    if (!told_of_stack() && left_.size() == 2 && rival < size(frames)) {
      const char* const other = last ? "first" : "last";
      request_.warn({codes::frame_axis,
                     concat(name_, " was read as ", size(frames), " frames; its ", other,
                            " axis would give ", rival),
                     {other}});
    }
    return false;
  }

  void choose_frames() {
    const bool planes = channels_ == none && frames != none && frames + 3 == array_.axes.size() &&
                        (size(frames) == 3 || size(frames) == 4) && !told_of_stack();
    if (planes && !options().frame) {
      const Notice doubt{codes::frames_or_colours,
                         concat(name_, " is a stack of ", size(frames),
                                " images, or one in colour with its channels first; say which")};
      if (!request_.every_frame) refuse(doubt);
      request_.warn({doubt.code, name_ + " was read as a stack, but may have its channels first"});
    }
    wanted = request_.frames(size(frames), name_);
  }

  const ArrayView& array_;
  Request& request_;
  std::string name_;
  std::vector<std::size_t> left_;  ///< The axes with no other role; in the end, rows and columns.
  std::size_t channels_ = none;
  Index samples_ = 1;
};

inline void decode_array(const ArrayView& array, Request& request) {
  const ArrayLayout layout(array, request);
  for (Index frame = layout.wanted.first; frame < layout.wanted.end; ++frame)
    request.deliver(layout.raster(array, frame));
}

}  // namespace percept::inline PERCEPT_ABI::detail
