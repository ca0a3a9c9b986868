// The definitions of labels.hpp.
#pragma once

#include <map>
#include <percept/io/detail/blurred_labels.hpp>
#include <percept/io/detail/decode.hpp>
#include <percept/io/detail/grey_levels.hpp>
#include <percept/io/labels.hpp>

namespace percept::inline PERCEPT_ABI::detail {

class LabelReader {
 public:
  LabelReader(const Raster& raster, Request& request) : raster_(raster), request_(request) {
    for_each_pixel([&](Index /*at*/, const Rgba& value) { opaque_ = std::max(opaque_, value[3]); });
    for_each_key([&](Index /*at*/, Entry* entry) { ++(entry != nullptr ? entry->count : clear_); });
    if (!entries_.empty() && entries_.begin()->first[0] < 0)
      malformed("a mask cannot hold negative values");
    // White at 0 is a way to show a mask, unless the ground is what has the highest value.
    if (raster.inverted && entries_.size() > 1 &&
        entries_.rbegin()->second.count > entries_.begin()->second.count) {
      flip_ = entries_.rbegin()->first[0];
      recount();
    }
    // A palette whose black ground is not index 0 is a quantiser's, and its order means nothing.
    const auto commonest = std::max_element(
        entries_.begin(), entries_.end(),
        [](const auto& a, const auto& b) { return a.second.count < b.second.count; });
    if (indexed_ && commonest != entries_.end() && commonest->second.count > clear_) {
      const auto [index, red, green, blue] = commonest->first;
      indexed_ = index == 0 || red + green + blue > 0;
      if (!indexed_) recount();
    }
  }

  io::Labels read(bool accept_blurred) {
    const Pixel size = raster_.upright_size();
    io::Labels result{Mask(size.row, size.col), name_labels()};
    for_each_key(
        [&](Index at, Entry* entry) { result.mask(at) = entry != nullptr ? entry->rank : 0; });
    const Blur blur = find_blur(result.mask, result.labels);
    for (Index i = 0; i < result.mask.size(); ++i) {
      if (result.mask(i) > 0) result.mask(i) = result.labels[std::size_t(result.mask(i) - 1)];
    }
    const bool lossy =
        !raster_.lossy.empty() && (result.labels.size() > 2 || !blur.evidence.empty());
    if (!lossy && blur.evidence.empty()) return result;
    const std::string message =
        lossy ? concat("this mask was saved as ", raster_.lossy, ", which has left it with ",
                       result.labels.size(), " labels; save the original as PNG")
              : concat("this mask ", blur.certain ? "was" : "may have been",
                       " resampled, smoothed or once a JPEG: ", blur.evidence,
                       "; resize masks by nearest neighbour, and save them as PNG");
    if ((lossy || blur.certain) && !accept_blurred) refuse({codes::blurred_mask, message});
    request_.warn({codes::blurred_mask, message});
    return result;
  }

 private:
  /// A value, an index or a colour's luma; then the colour, which tells equal lumas apart.
  using Key = Rgba;
  struct Entry {
    Index count = 0;
    int rank = 0;
  };

  void recount() {
    entries_.clear();
    for_each_key([](Index /*at*/, Entry* entry) {
      if (entry != nullptr) ++entry->count;
    });
  }

  void for_each_pixel(const auto& visit) const {
    for (Index i = 0; i < raster_.rows * raster_.cols; ++i)
      visit(i, raster_.pixel(i / raster_.cols, i % raster_.cols));
  }

  /// Calls `visit(upright index, entry)`, with no entry where the pixel is transparent.
  void for_each_key(const auto& visit) {
    auto last = entries_.end();
    for_each_pixel([&](Index i, Rgba value) {
      const Index at = raster_.upright_index(i / raster_.cols, i % raster_.cols);
      if (value[3] <= opaque_ / 2) return visit(at, nullptr);
      Key key{luma(value), value[0], value[1], value[2]};
      if (flip_) key = {*flip_ - key[0]};
      if (indexed_) key[0] = raster_.at(i / raster_.cols, i % raster_.cols, 0);
      if (last == entries_.end() || last->first != key) last = entries_.try_emplace(key).first;
      if (entries_.size() > 65536)
        malformed(
            "it has over 65536 different values, so it is an image, or a mask that was resampled");
      visit(at, &last->second);
    });
  }

  /// Ranks the entries, and returns what each rank is called.
  std::vector<int> name_labels() {
    bool own_values = true;
    bool coloured = false;
    bool shades_rise = true;
    double shade = -1;
    std::vector<int> labels;
    std::string legend;
    for (auto& [key, entry] : entries_) {
      // On a transparent ground, black is one more paint.
      if (key[0] == 0 && entry.count >= clear_) continue;
      const bool grey = key[1] == key[2] && key[1] == key[3];
      coloured = coloured || !grey;
      shades_rise = shades_rise && key[1] >= std::exchange(shade, key[1]);
      own_values = own_values && (indexed_ || grey) && key[0] >= 1 && key[0] <= 1e9 &&
                   key[0] == std::floor(key[0]);
      labels.push_back(own_values ? int(key[0]) : 0);
      entry.rank = int(labels.size());
      if (entry.rank <= 8)
        legend += concat(legend.empty() ? "" : ", ", entry.rank, " is RGB ", key[1], " ", key[2],
                         " ", key[3]);
    }
    for (std::size_t i = 0; !own_values && i < labels.size(); ++i) labels[i] = int(i) + 1;
    if (coloured && !indexed_ && labels.size() > 1) {
      request_.warn({codes::label_order,
                     "its colours were numbered from the darkest: " + legend +
                         "; they may be meant the other way round",
                     {"2,1"}});
    }
    if (indexed_ && !coloured && !shades_rise) {
      request_.warn({codes::label_order,
                     "its labels are the indices of its palette, whose greys are in another order; "
                     "they may be meant the other way round",
                     {"2,1"}});
    }
    return labels;
  }

  const Raster& raster_;
  Request& request_;
  bool indexed_ = !raster_.palette.empty();
  std::map<Key, Entry> entries_;
  double opaque_ = 0;
  Index clear_ = 0;
  std::optional<double> flip_;
};

inline io::Labels gather_labels(const io::LabelOptions& options,
                                const std::function<void(Request&)>& decode) {
  io::Labels result;
  Request request{options.file, {}};
  request.deliver = [&](const Raster& raster) {
    result = LabelReader(raster, request).read(options.accept_blurred);
  };
  decode(request);
  request.sign(result);
  return result;
}

PERCEPT_INLINE io::Labels array_labels(const ArrayView& array, const io::LabelOptions& options) {
  return gather_labels(options, [&](Request& request) { decode_array(array, request); });
}

}  // namespace percept::inline PERCEPT_ABI::detail

namespace percept::inline PERCEPT_ABI::io {

PERCEPT_INLINE Labels read_labels(const Path& path, const LabelOptions& options) {
  return decode_file(path, [&](std::string_view bytes) {
    return detail::gather_labels(
        options, [&](detail::Request& request) { detail::decode_rasters(bytes, request); });
  });
}

}  // namespace percept::inline PERCEPT_ABI::io
