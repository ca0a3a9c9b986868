// What to tell a user whose values are not grey levels in [0, 1].
#pragma once

#include <bitset>
#include <limits>
#include <percept/core/notice.hpp>
#include <percept/core/text.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// The extent of some values, and whether they look like the codes of a camera.
struct ValueSurvey {
  double low = std::numeric_limits<double>::max();
  double high = std::numeric_limits<double>::lowest();
  bool whole = true;
  std::bitset<256> bytes;  ///< Which of 0 to 255 occur.

  void add(double value) {
    low = value < low ? value : low;
    high = value > high ? value : high;
    whole = whole && value >= 0 && value < 65536 && double(int(value)) == value;
    if (whole && value < 256) bytes[std::size_t(value)] = true;
  }

  /// `finding`, then how to scale the values. Luminances are often whole numbers under 256, so it
  /// takes more than that to suggest 255.
  [[gnu::cold]] Notice advice(const std::string& finding = "",
                              codes::Code code = codes::not_grey_levels) const {
    for (const int bits : {8, 10, 12, 14, 16}) {
      const int top = (1 << bits) - 1;
      const bool photograph = bits == 8 && high > 224 && high < top && bytes.count() > 128;
      if (whole && (high == top || photograph)) {
        return {code,
                concat(finding, "they look like ", bits, "-bit values, so divide by ", top),
                {concat("0,", top)}};
      }
    }
    const std::string stretch = finding + "rescale them: stretch them from black to white";
    if (low < 0) return {code, stretch, {"auto"}};
    return {code,
            concat(stretch, ", or divide by ", high, " to keep their ratios"),
            {"auto", concat("0,", high)}};
  }
};

}  // namespace percept::inline PERCEPT_ABI::detail
