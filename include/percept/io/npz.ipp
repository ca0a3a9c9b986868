// The definitions of npz.hpp.
#pragma once

#include <percept/io/npz.hpp>

namespace percept::inline PERCEPT_ABI::io {

PERCEPT_INLINE std::string NpzWriter::bytes() const {
  detail::require_within("the size of the archive", body_.size() + directory_.size(), 0,
                         0xFFFFFFF0U);
  detail::require_within("the number of arrays", count_, 0, 0xFFFE);
  return body_ + directory_ +
         fields({{0x06054B50, 4},
                 {0, 4},
                 {count_, 2},
                 {count_, 2},
                 {directory_.size(), 4},
                 {body_.size(), 4},
                 {0, 2}});
}

PERCEPT_INLINE void NpzWriter::add_member(const std::string& name, const std::string& data) {
  // Version, flags, method, time, a fixed date, checksum, both sizes, and the lengths that
  // follow.
  const std::string shared = fields({{20, 2},
                                     {0, 2},
                                     {0, 2},
                                     {0, 2},
                                     {0x21, 2},
                                     {detail::zip_checksum(data), 4},
                                     {data.size(), 4},
                                     {data.size(), 4},
                                     {name.size(), 2},
                                     {0, 2}});
  directory_ += fields({{0x02014B50, 4}, {20, 2}}) + shared +
                fields({{0, 6}, {0, 4}, {body_.size(), 4}}) + name;
  body_ += fields({{0x04034B50, 4}}) + shared + name + data;
  ++count_;
}

PERCEPT_INLINE NpzReader::NpzReader(std::string_view bytes) {
  for (const detail::ZipMember& member : detail::zip_members(bytes)) {
    if (member.method == 0) member.stream().finish();
    members_.insert_or_assign(member.name, member);
  }
}

PERCEPT_INLINE Image<double> NpzReader::array(const std::string& name) const {
  if (!contains(name))
    detail::malformed("the array '", name, "' is missing; the file is damaged, or of another kind");
  const std::string contents = members_.at(name + ".npy").contents();
  std::string_view bytes = contents;
  detail::ArrayView view = detail::take_npy(bytes);
  while (view.axes.size() < 2) view.axes.insert(view.axes.begin(), detail::Axis{});
  const detail::Axis down = view.axes[0];
  const detail::Axis across = view.axes[1];
  if (view.axes.size() > 2 || down.size == 0 || across.size == 0)
    detail::malformed("the array '", name, "' is empty or has too many dimensions");
  Image<double> values(down.size, across.size);
  for (Index i = 0; i < values.size(); ++i)
    values(i) =
        view.type.load(view.data + i / across.size * down.stride + i % across.size * across.stride);
  if (!detail::all_finite(values)) detail::malformed("the array '", name, "' is not finite");
  return values;
}

}  // namespace percept::inline PERCEPT_ABI::io
