// A matrix of numbers in text, with or without a title, column names and row names.
#pragma once

#include <percept/io/detail/octave.hpp>
#include <percept/io/detail/pnm.hpp>

namespace percept::inline PERCEPT_ABI::detail {

/// `cell` without the `mark` between its thousands; nothing unless that is where it stands.
inline std::optional<std::string> ungrouped(std::string_view cell, char mark) {
  constexpr std::string_view digits = "0123456789";
  const std::size_t first = cell.find_first_of(digits);
  std::size_t at = cell.find_first_not_of(digits, first);
  if (at == npos || cell[at] != mark || at - first > 3 || cell[first] == '0') return {};
  std::string plain(cell.substr(0, at));
  for (; at < cell.size() && cell[at] == mark; at += 4) {
    if (std::min(cell.find_first_not_of(digits, at + 1), cell.size()) != at + 4) return {};
    plain += cell.substr(at + 1, 3);
  }
  return plain += cell.substr(at);
}

inline bool is_grouped(const std::string& cell) {
  for (const char mark : {',', '.', ' ', '\''}) {
    if (cell_number(ungrouped(cell, mark).value_or(""))) return true;
  }
  return false;
}

inline bool is_value(const std::string& cell) {
  return cell_number(cell) || is_grouped(cell) || cell == "NA" || cell == "N/A" ||
         cell.starts_with('#');
}

/// Whether the cells from `first` on read start, start + 1, ...
inline bool counts_up(const Record& record, std::size_t first, Index start) {
  for (std::size_t i = first; i < record.cells.size(); ++i) {
    if (record.cells[i] != to_text(start++)) return false;
  }
  return true;
}

class TextMatrix {
 public:
  TextMatrix(std::string_view text, const io::ReadOptions& options)
      : decimal_(options.decimal), delimiter_(detect_delimiter(text)) {
    // A single column of decimal commas looks like two.
    if (decimal_ == io::Decimal::comma && delimiter_ == ',' && text.find('"') == npos)
      delimiter_ = ' ';
    RecordReader reader(text, delimiter_);
    Record record;
    Record header;
    bool more = reader.next(record);
    bool corner =
        false;  // R and pandas leave the cell above their row names empty, or leave it out.
    for (; more && is_header(record); more = reader.next(record)) {
      corner = corner || (record.cells.size() > 1 && record.cells[0].empty());
      header = record;
    }
    if (!more) malformed("no numbers found; expected ", readable_formats);

    const bool short_header = header.cells.size() + 1 == record.cells.size() &&
                              record.first_quoted &&
                              (record.cells[0] == "1" || record.cells[0] == "0");
    named_ = !is_value(record.cells[0]) && record.cells[0].find_first_not_of("0123456789+-.") == 0;
    name_ = record.cells[0].substr(0, 24);
    first_ = corner || short_header || named_ ? 1 : 0;
    cols_ = std::ssize(record.cells) - first_;
    const bool numbered = header.cells.empty() && cols_ > 2 && counts_up(record, 0, 0);
    for (; more; more = reader.next(record)) {
      require_image_size(++rows_, cols_, options);
      if (record.line != line_ + 1) blocks_.push_back(0);
      ++blocks_.back();
      line_ = record.line;
      add(record);
    }
    if (numbered && rows_ > 1 && is_column_numbers()) {
      values_.erase(values_.begin(), values_.begin() + cols_);
      --rows_;
    }
    // R without quotes: only the counting tells its row names from data.
    bool counts = rows_ > 1;
    for (Index row = 0; counts && row < rows_; ++row) counts = at(row, 0) == double(row + 1);
    if (first_ == 0 && cols_ > 1 && std::ssize(header.cells) + 1 == cols_ && counts) skipped_ = 1;
  }

  /// It refers to this object.
  Raster raster() const {
    return {rows_,
            cols_ - skipped_,
            1,
            {'f', 8},
            1,
            reinterpret_cast<const unsigned char*>(values_.data() + skipped_),
            {8 * cols_, 8, 0}};
  }

  /// How many matrices it would be, if empty lines and comments parted them.
  Index blocks() const {
    return std::count(blocks_.begin(), blocks_.end(), 1) == 0 ? std::ssize(blocks_) : 1;
  }

  /// If each mark in the file could as well stand between thousands.
  Notice doubt_about_marks() const {
    // Three decimals after a point are common, so that takes more evidence.
    const bool likely = comma_ || delimiter_ == ';' || (delimiter_ != ',' && hundreds_);
    if (!may_be_grouped_ || example_.empty() || !likely) return {};
    const char* const other = comma_ ? "point" : "comma";
    return {codes::decimal_mark,
            concat("'", example_, "' was read as ", cell_number(example_).value_or(0),
                   "; if the decimal mark is a ", other, ", it is ",
                   ungrouped(example_, comma_ ? ',' : '.').value_or("")),
            {other}};
  }

 private:
  double at(Index row, Index col) const { return values_[std::size_t(row * cols_ + col)]; }

  static bool is_header(const Record& record) {
    const auto& cells = record.cells;
    if (cells[0].empty() && cells.size() > 2 &&
        (counts_up(record, 1, 0) || counts_up(record, 1, 1))) {
      return true;
    }
    // A title may hold a number, but it starts with two words.
    if (cells.size() > 1 && !cells[1].empty() && !is_value(cells[0]) && !is_value(cells[1]))
      return true;
    return std::none_of(cells.begin(), cells.end(), is_value);
  }

  // pandas numbers its columns from 0. Such a row is data only above another ramp, or if it is too
  // short to be more than a coincidence and does not stand out from the grey levels below it.
  bool is_column_numbers() const {
    const double step = at(1, 1) - at(1, 0);
    bool ramp = step >= 1;
    for (Index col = 1; col < cols_; ++col) ramp = ramp && at(1, col) - at(1, col - 1) == step;
    const auto grey = [](double value) { return std::abs(value) <= 1.5; };
    return !ramp && (cols_ >= 8 || std::all_of(values_.begin() + cols_, values_.end(), grey));
  }

  std::optional<double> guessed_number(const std::string& cell) {
    const auto number = cell_number(cell);
    const std::size_t mark = cell.find_first_of(",.");
    if (!number) return {};
    if (mark == npos) {
      hundreds_ = hundreds_ || std::abs(*number) >= 100;
      return number;
    }
    (cell[mark] == ',' ? comma_ : point_) = true;
    may_be_grouped_ = may_be_grouped_ && mark + 4 == cell.size() && ungrouped(cell, cell[mark]);
    if (example_.empty()) example_ = cell;
    return number;
  }

  std::optional<double> stated_number(std::string cell) const {
    const char other = decimal_ == io::Decimal::point ? ',' : '.';
    for (const char mark : {other, ' ', '\''}) cell = ungrouped(cell, mark).value_or(cell);
    return cell.find(other) == npos ? cell_number(cell) : std::nullopt;
  }

  void add(const Record& record) {
    const Index count = std::ssize(record.cells) - first_;
    if (named_ && is_value(record.cells[0])) {
      malformed("line ", record.line, " starts with a number, but the first row starts with '",
                name_, "'");
    }
    if (count != cols_) {
      malformed("line ", record.line, " has ", count, " values, but the first row has ", cols_,
                "; is the file truncated?");
    }
    for (Index i = first_; i < first_ + count; ++i) {
      const std::string& cell = record.cells[std::size_t(i)];
      const auto place = [&] {
        return concat("line ", record.line, ", column ", i + 1, ": '", cell.substr(0, 24), "'");
      };
      const auto number =
          decimal_ == io::Decimal::usual ? guessed_number(cell) : stated_number(cell);
      if (decimal_ == io::Decimal::usual && ((comma_ && point_) || (!number && is_grouped(cell)))) {
        refuse({codes::decimal_mark,
                place() + ": the file seems to group thousands, or mixes decimal points and "
                          "commas; say which is the decimal mark",
                {"point", "comma"}});
      }
      if (!number || !is_finite(*number)) malformed(place(), " is not a finite number");
      values_.push_back(*number);
    }
  }

  io::Decimal decimal_;
  char delimiter_;
  std::vector<double> values_;
  std::string name_;
  Index rows_ = 0;
  Index cols_ = 0;
  Index first_ = 0;
  Index skipped_ = 0;
  Index line_ = -1;
  std::vector<Index> blocks_;
  bool named_ = false;
  bool comma_ = false;
  bool point_ = false;
  bool may_be_grouped_ = true;
  bool hundreds_ = false;  ///< A whole number of three digits or more occurs.
  std::string example_;    ///< The first cell with a mark.
};

inline void decode_text(std::string_view bytes, Request& request) {
  const std::string text = normalise_text(bytes);
  if (is_octave(text)) return decode_octave(text, request);
  if (is_pnm(text) && text[1] <= '3') return decode_pnm(text, request);  // An editor re-encoded it.
  const TextMatrix matrix(text, request.options);
  if (matrix.blocks() > 1) {
    request.warn(
        {codes::text_blocks,
         concat(
             "empty lines or comments part it into ", matrix.blocks(),
             " blocks, which were read as one image; if they are several, save each by itself")});
  }
  if (const Notice doubt = matrix.doubt_about_marks(); !doubt.code.empty()) request.warn(doubt);
  request.deliver_only(matrix.raster());
}

template <Number T>
std::string encode_text(const Image<T>& image, char delimiter) {
  std::string out;
  for (Index i = 0; i < image.size(); ++i) {
    out.append(to_text(image(i))) += (i + 1) % image.cols() == 0 ? '\n' : delimiter;
  }
  return out;
}

}  // namespace percept::inline PERCEPT_ABI::detail
