// Delimited text, as spreadsheets and statistics programs save it, split into cells.
#pragma once

#include <algorithm>
#include <percept/io/detail/bytes.hpp>
#include <vector>

namespace percept::inline PERCEPT_ABI::detail {

inline constexpr auto npos = std::string_view::npos;

inline constexpr std::string_view readable_formats =
    "PNG, JPEG, TIFF, BMP, GIF, WebP, PGM, PPM, NPY, NPZ, MAT (version 5 or later) or text";

inline std::string_view trim(std::string_view text, std::string_view blanks = " \t") {
  const std::size_t first = text.find_first_not_of(blanks);
  return first == npos ? "" : text.substr(first, text.find_last_not_of(blanks) + 1 - first);
}

inline std::string lower_case(std::string text) {
  for (char& c : text) c = c >= 'A' && c <= 'Z' ? char(c - 'A' + 'a') : c;
  return text;
}

inline std::string replace_all(std::string_view text, std::string_view from, std::string_view to) {
  std::string out;
  for (std::size_t at = 0; (at = text.find(from)) != npos; text.remove_prefix(at + from.size())) {
    out.append(text.substr(0, at)).append(to);
  }
  return out.append(text);
}

inline std::string utf16_to_utf8(std::string_view bytes, bool big_endian) {
  if (bytes.size() % 2 != 0) malformed("the UTF-16 text is truncated");
  std::string out;
  for (std::size_t i = 0; i < bytes.size(); i += 2) {
    std::uint64_t code = load_bytes(&bytes[i], 2, big_endian);
    if (code >> 10 == 0x36 && i + 2 < bytes.size()) {
      i += 2;
      code = 0x10000 + ((code & 0x3FF) << 10 | (load_bytes(&bytes[i], 2, big_endian) & 0x3FF));
    }
    const int tail = int(code >= 0x80) + int(code >= 0x800) + int(code >= 0x10000);
    out += char(tail == 0 ? code : 0xFF80U >> tail | code >> 6 * tail);
    for (int k = tail - 1; k >= 0; --k) out += char(0x80 | (code >> 6 * k & 0x3F));
  }
  return out;
}

/// UTF-8 with Unix line ends and plain spaces, whatever `bytes` came as.
inline std::string normalise_text(std::string_view bytes) {
  const bool pairs = bytes.size() >= 2;
  const bool big = bytes.starts_with("\xFE\xFF") || (pairs && bytes[0] == 0 && bytes[1] != 0);
  const bool little = bytes.starts_with("\xFF\xFE") || (pairs && bytes[0] != 0 && bytes[1] == 0);
  std::string text = big || little ? utf16_to_utf8(bytes, big) : std::string(bytes);
  if (text.ends_with('\x1A')) text.pop_back();  // The end-of-file mark of DOS.
  if (std::any_of(text.begin(), text.end(),
                  [](char c) { return static_cast<unsigned char>(c) < '\t'; })) {
    malformed("the format is not recognised; expected ", readable_formats);
  }
  constexpr std::pair<std::string_view, std::string_view> changes[] = {
      {"\r\r\n", "\n"}, {"\r\n", "\n"},  {"\r", "\n"},   {"\uFEFF", ""},
      {"\u200B", ""},   {"\u00A0", " "}, {"\u202F", " "}};
  for (const auto& [from, to] : changes) {
    if (text.find(from) != npos) text = replace_all(text, from, to);
  }
  return text;
}

/// Comments start with # or %, but a spreadsheet's errors are data, and so are refused later.
inline bool is_comment(std::string_view line) {
  for (const auto* error : {"#N/A", "#DIV/0", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!"}) {
    if (line.starts_with(error)) return false;
  }
  return line.starts_with('#') || line.starts_with('%') || line.starts_with("```");
}

struct Record {
  Index line = 0;
  bool first_quoted = false;
  std::vector<std::string> cells;
};

/// Yields the records that hold something, skipping comments.
class RecordReader {
 public:
  /// A `delimiter` of ' ' stands for any run of blanks.
  RecordReader(std::string_view text, char delimiter) : rest_(text), delimiter_(delimiter) {}

  bool next(Record& record) {
    while (!rest_.empty()) {
      record.line = ++line_;
      record.cells.clear();
      skip_blanks();
      if (is_comment(rest_) || rest_.starts_with("sep=")) {
        take(std::min(rest_.find('\n'), rest_.size() - 1) + 1);
        continue;
      }
      record.first_quoted = rest_.starts_with('"');
      do {
        record.cells.push_back(cell());
      } while (another_cell());
      while (!record.cells.empty() && record.cells.back().empty()) record.cells.pop_back();
      if (!record.cells.empty()) return true;
    }
    return false;
  }

 private:
  std::string_view take(std::size_t count) {
    const std::string_view taken = rest_.substr(0, count);
    rest_.remove_prefix(taken.size());
    return taken;
  }

  void skip_blanks() { take(rest_.find_first_not_of(delimiter_ == '\t' ? " " : " \t")); }

  std::string cell() {
    std::string text;
    for (bool first = true; rest_.starts_with('"'); first = false) {
      const std::size_t close = rest_.find('"', 1);
      if (close == npos) malformed("line ", line_, ": a quotation mark is never closed");
      text += take(close + 1).substr(first ? 1 : 0, first ? close - 1 : close);
    }
    line_ += std::count(text.begin(), text.end(), '\n');
    const std::array ends{'\n', delimiter_, delimiter_ == ' ' ? '\t' : '\n'};
    return text += trim(take(rest_.find_first_of({ends.data(), ends.size()})));
  }

  bool another_cell() {
    if (rest_.empty() || take(1) == "\n") return false;
    skip_blanks();
    return true;
  }

  std::string_view rest_;
  char delimiter_;
  Index line_ = 0;
};

/// The delimiter of the last line of data, which unlike the first is never a title.
inline char detect_delimiter(std::string_view text) {
  if (text.starts_with("sep=") && text.size() > 4 && text[4] != '\n') return text[4];
  std::string line;
  while (!text.empty() && (trim(line, " \t,;|").empty() || is_comment(line))) {
    const std::size_t start = text.rfind('\n');
    line.clear();
    bool quoted = false;
    for (const char c : trim(text.substr(start + 1))) {
      quoted = quoted != (c == '"');
      line += quoted ? '_' : c;
    }
    text = text.substr(0, start == npos ? 0 : start);
  }
  for (const char delimiter : {';', '|'}) {
    if (line.find(delimiter) != npos) return delimiter;
  }
  // In "0,5 0,25" blanks part the numbers, and the commas are decimal.
  const bool loose_comma =
      line.find(", ") != npos || line.find(" ,") != npos || line.find(",\t") != npos;
  if (loose_comma) return ',';
  if (line.find('\t') != npos) return '\t';
  const bool numeric = line.find_first_not_of("0123456789+-eE, ") == npos;
  return line.find(',') == npos || (numeric && line.find(' ') != npos) ? ' ' : ',';
}

/// The number in a cell, which may have a decimal comma, a true minus sign or a percent sign.
inline std::optional<double> cell_number(std::string_view cell) {
  if (const auto plain = parse_number<double>(cell)) return plain;
  std::string text = lower_case(replace_all(trim(cell), "\u2212", "-"));
  if (text == "true" || text == "false") return text == "true" ? 1 : 0;
  const bool percent = text.ends_with('%');
  if (percent) text = std::string(trim(text, "% "));
  std::replace(text.begin(), text.end(), ',', '.');
  std::replace(text.begin(), text.end(), 'd', 'e');  // Fortran's exponent.
  const auto number = parse_number<double>(text);
  return number && percent ? *number / 100 : number;
}

}  // namespace percept::inline PERCEPT_ABI::detail
