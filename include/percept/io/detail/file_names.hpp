// What the names of an image and its mask have in common.
#pragma once

#include <percept/io/detail/records.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// The words and numbers of each file's stem, each after a blank and with one at the end, less
/// those that only say what kind of file it is.
inline std::vector<std::string> name_keys(const std::vector<io::Path>& files) {
  constexpr std::string_view fillers =
      " im img image images stim stimulus label labels target targets roi seg gt ";
  const auto kind = [](char c) {
    if (c >= '0' && c <= '9') return 'n';
    return (c >= 'a' && c <= 'z') || static_cast<unsigned char>(c) > 127 ? 'w' : ' ';
  };
  std::vector<std::string> keys;
  for (const io::Path& file : files) {
    const std::string stem = replace_all(lower_case(file.stem().string()), "mask", " ");
    std::string& key = keys.emplace_back(" ");
    for (std::size_t at = 0, end = 0; at < stem.size(); at = end) {
      while (end < stem.size() && kind(stem[end]) == kind(stem[at])) ++end;
      const bool fraction = at > 0 && stem[at - 1] == '.';
      while (!fraction && stem[at] == '0' && at + 1 < end) ++at;
      const std::string word = stem.substr(at, end - at) + ' ';
      if (kind(stem[at]) != ' ' && fillers.find(' ' + word) == npos) key += word;
    }
  }
  return keys;
}

/// Drops the words that all `keys` start with, and those that they end with.
inline void drop_shared_words(std::vector<std::string>& keys) {
  if (keys.size() < 2) return;
  for (int end = 0; end < 2; ++end) {
    while (keys[0].size() > 1) {
      const std::string word = keys[0].substr(0, keys[0].find(' ', 1) + 1);
      const auto starts = [&](const std::string& key) { return key.starts_with(word); };
      if (!std::all_of(keys.begin(), keys.end(), starts)) break;
      for (std::string& key : keys) key.erase(0, word.size() - 1);
    }
    for (std::string& key : keys) std::reverse(key.begin(), key.end());
  }
}

}  // namespace percept::inline PERCEPT_ABI::detail
