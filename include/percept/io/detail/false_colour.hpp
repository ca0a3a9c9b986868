// Colour images whose grey is not what their maker meant.
#pragma once

#include <bitset>
#include <percept/io/detail/raster.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// Rec. 601, in a form that leaves a grey pixel exact.
inline double luma(const Rgba& c) { return c[0] + (0.587 * (c[1] - c[0]) + 0.114 * (c[2] - c[0])); }

inline bool is_coloured(const Rgba& c) {
  return std::max({c[0], c[1], c[2]}) - std::min({c[0], c[1], c[2]}) > 0.08;
}

/// Equally spaced colours of a map that plotting programs apply to a grey image.
struct ColourMap {
  std::string_view name;
  std::string_view colours;  ///< RRGGBB, parted by blanks.
  bool primary = false;      ///< Its colours are those that people draw figures with too.

  Index stops() const { return (std::ssize(colours) + 1) / 7; }

  double level(Index stop, std::size_t channel) const {
    const auto digit = [&](std::size_t i) {
      const char c = colours[7 * std::size_t(stop) + 2 * channel + i];
      return c <= '9' ? c - '0' : c - 'A' + 10;
    };
    return (16 * digit(0) + digit(1)) / 255.0;
  }

  /// Where `colour` lies, from 0 to 1; or -1 if it is not on the map.
  double position(const Rgba& colour) const {
    double least = 0.06 * 0.06;
    double found = -1;
    for (Index stop = 0; stop + 1 < stops(); ++stop) {
      double along = 0, length = 0, distance = 0;
      for (std::size_t c = 0; c < 3; ++c) {
        const double step = level(stop + 1, c) - level(stop, c);
        const double offset = colour[c] - level(stop, c);
        along += step * offset;
        length += step * step;
        distance += offset * offset;
      }
      const double t = std::clamp(along / length, 0.0, 1.0);
      distance += t * (t * length - 2 * along);
      if (distance >= least) continue;
      least = distance;
      found = (double(stop) + t) / double(stops() - 1);
    }
    return found;
  }

  /// Whether nearly all the `coloured` samples lie on it, and over enough of it to be no accident.
  /// Greys may be a plot's margin and axes.
  bool explains(const std::vector<Rgba>& samples, Index coloured) const {
    std::bitset<33> used;
    double low = 1, high = 0;
    Index strays = 0;
    for (const Rgba& colour : samples) {
      const double at = position(colour);
      if (at < 0 && is_coloured(colour) && ++strays > coloured / 20) return false;
      if (at < 0) continue;
      used[std::size_t(std::lround(32 * at))] = true;
      low = std::min(low, at);
      high = std::max(high, at);
    }
    if (primary) return used.count() >= 16;
    return high - low > 0.97 || (high - low > 0.3 && used.count() >= 3);
  }
};

inline constexpr ColourMap colour_maps[] = {
    {"jet", "000080 0000FF 0080FF 00FFFF 80FF80 FFFF00 FF8000 FF0000 800000"},  // MATLAB's.
    {"jet",
     "000080 0000A4 0000C8 0000EC 0000FF 0020FF 0040FF 0060FF 0080FF 009FFF 00BFFF 00DFFC 15FEE2 "
     "2EFFC9 48FFAF 62FF95 7BFF7B 95FF62 AFFF48 C9FF2E E2FF15 FCF000 FFD200 FFB500 FF9700 FF7A00 "
     "FF5C00 FF3F00 FF2100 EC0400 C80000 A40000 800000"},  // Matplotlib's.
    {"viridis", "440154 472D7B 3B528B 2C728E 21908C 28AE80 5DC963 ABDC32 FDE725"},
    {"parula", "3E26A8 4852F4 2E87F7 12B1D6 37C897 ABC739 FEC338 F9FB15"},
    {"turbo",
     "30123B 4040A1 466BE3 4293FF 29BBEC 18DCC3 31F299 6BFD64 A3FD3C CCED34 EDD03A FDAE35 FB8022 "
     "EC520F D23105 AC1701 7A0403"},
    {"plasma", "0D0887 4C02A1 7E03A8 A92396 CB4778 E66C5C F89441 FDC328 F0F921"},
    {"inferno",
     "000004 0B0724 210C4A 3C0965 57106D 70196E 89226A A32B61 BB3755 D14644 E35932 F1711E F98D0A "
     "FCAB0F F9CA32 F2E865 FCFFA4"},
    {"magma", "000004 1D1146 50127C 822681 B63779 E65163 FB8761 FEC387 FCFDBF"},
    {"cividis",
     "00224E 003171 2B406D 434E6C 575D6D 6A6C71 7C7B78 908B78 A59C74 BBAD6C D2BF60 E9D24E FEE838"},
    {"coolwarm", "3B4CC0 6282EA 8DB0FE B8D0F9 DDDDDD F4C4AD F49A7B DE604D B40426"},
    {"RdBu", "67001F B2182B D6604D F4A582 FDDBC7 F7F7F6 D1E5F0 92C5DE 4393C3 2166AB 053061"},
    {"Spectral", "9E0142 D53E4F F46D43 FDAE61 FEE08B FFFFBE E6F598 ABDDA4 66C2A5 3388BC 5E4FA2"},
    {"rainbow", "8000FF 4062FA 01B4EC 40ECD4 80FFB4 BFEC8E FFB462 FF6232 FF0000"},
    {"hsv", "FF0000 FFFF00 00FF00 00FFFF 0000FF FF00FF FF0000", true},
    {"hot", "000000 FF0000 FFFF00 FFFFFF", true},
    {"seismic", "00004C 0000FF FFFFFF FF0000 800000", true}};

/// Why to doubt the grey of an image, from a fair sample of its colours in [0, 1].
inline Notice doubt_about_colours(const std::vector<Rgba>& samples) {
  const Index coloured = std::count_if(samples.begin(), samples.end(), is_coloured);
  for (const ColourMap& map : colour_maps) {
    if (coloured <= std::ssize(samples) / 8 || !map.explains(samples, coloured)) continue;
    return {codes::false_colour,
            concat("it looks like false colour (", map.name,
                   "), whose grey is not the value that was plotted; save the values themselves, "
                   "or use a grey colour map")};
  }
  Rgba sums{};
  Rgba squares{};
  for (Rgba c : samples) {
    c[3] = luma(c);
    for (std::size_t i = 0; i < 4; ++i) {
      sums[i] += c[i];
      squares[i] += c[i] * c[i];
    }
  }
  const auto count = double(samples.size());
  const auto variance = [&](std::size_t i) {
    return (squares[i] - sums[i] * sums[i] / count) / count;
  };
  const double in_colour = (variance(0) + variance(1) + variance(2)) / 3;
  if (coloured == 0 || !(in_colour > 1e-5 && variance(3) < in_colour / 10)) return {};
  return {codes::colour_contrast,
          "most of its contrast is in colour, which is lost when it becomes grey"};
}

}  // namespace percept::inline PERCEPT_ABI::detail
