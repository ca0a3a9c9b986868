// The library's notices name no option of ours. These add the one that each code concerns.
#pragma once

#include <concepts>
#include <percept/core/notice.hpp>
#include <stdexcept>

namespace catalogue {

using percept::Notice;
using Notices = std::vector<Notice>;

/// The codes of our own warnings that several files give, or that one tests for.
namespace codes {
using namespace percept::codes;
inline constexpr Code no_effect = "no-effect";
inline constexpr Code far_padding = "far-padding";
inline constexpr Code stored_ppd = "stored-ppd";
inline constexpr Code failed_runs = "failed-runs";
inline constexpr Code short_step = "short-step";
inline constexpr Code no_brightness = "no-brightness";
}  // namespace codes

/// A mask has options of its own, and lacks most of an image's.
enum class Subject { image, mask };

/// The library's `notice` about the file `path`, with our advice.
Notice advised(const std::string& path, Notice notice, Subject subject = Subject::image);

/// The cause of `error` in words, with our advice.
std::string explain(const std::exception& error, Subject subject = Subject::image);

/// `work()`, for where only the text of its error will be kept.
template <std::invocable Work>
auto explaining(const Work& work, Subject subject = Subject::image) {
  try {
    return work();
  } catch (const std::exception& error) {
    if (percept::notice_of(error).code.empty()) throw;
    throw std::runtime_error(explain(error, subject));
  }
}

}  // namespace catalogue
