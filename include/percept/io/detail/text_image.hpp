// A matrix of numbers in text, with or without a title, column names and row names.
#pragma once

#include <percept/io/detail/records.hpp>

namespace percept::detail {

inline bool is_value(const std::string& cell) {
  return cell_number(cell) || cell == "NA" || cell == "N/A" || cell.starts_with('#');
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
  TextMatrix(std::string_view text, const io::ReadOptions& options) {
    const char delimiter = detect_delimiter(text);
    RecordReader reader(text, delimiter);
    Record record;
    Record header;
    bool more = reader.next(record);
    bool corner =
        false;  // R and pandas leave the cell above their row names empty, or leave it out.
    for (; more && is_header(record); more = reader.next(record)) {
      corner = corner || (record.cells.size() > 1 && record.cells[0].empty());
      header = record;
    }
    if (!more) malformed("no numbers found; expected PNG, JPEG, TIFF, PGM, PPM, NPY or text");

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
      add(record);
    }
    if (numbered && rows_ > 1 && is_column_numbers()) {
      values_.erase(values_.begin(), values_.begin() + cols_);
      --rows_;
    }
    // R without quotes: only the counting tells its row names from data.
    const bool counts =
        rows_ > 1 && (values().col(0) == Eigen::ArrayXd::LinSpaced(rows_, 1, double(rows_))).all();
    if (first_ == 0 && cols_ > 1 && std::ssize(header.cells) + 1 == cols_ && counts) {
      const Image<double> rest = values().rightCols(cols_ - 1);
      values_.assign(rest.data(), rest.data() + rest.size());
      --cols_;
    }
  }

  Eigen::Map<const Image<double>> values() const { return {values_.data(), rows_, cols_}; }

 private:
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
    const Eigen::ArrayXd steps = values().row(1).tail(cols_ - 1) - values().row(1).head(cols_ - 1);
    if (steps[0] >= 1 && (steps == steps[0]).all()) return false;
    return cols_ >= 8 || values().bottomRows(rows_ - 1).abs().maxCoeff() <= 1.5;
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
      const auto number = cell_number(cell);
      if (!number || !std::isfinite(*number)) {
        malformed("line ", record.line, ", column ", i + 1, ": '", cell.substr(0, 24),
                  "' is not a finite number");
      }
      comma_ = comma_ || cell.find(',') != npos;
      point_ = point_ || cell.find('.') != npos;
      if (comma_ && point_) {
        malformed(
            "line ", record.line, ", column ", i + 1, ": '", cell.substr(0, 24),
            "': the file mixes decimal points and commas; save it without thousands separators");
      }
      values_.push_back(*number);
    }
  }

  std::vector<double> values_;
  std::string name_;
  Index rows_ = 0;
  Index cols_ = 0;
  Index first_ = 0;
  bool named_ = false;
  bool comma_ = false;
  bool point_ = false;
};

inline Image<double> decode_text(std::string_view bytes, const io::ReadOptions& options) {
  const TextMatrix matrix(normalise_text(bytes), options);
  const auto values = matrix.values();
  Raster raster(values.rows(), values.cols(), 1, 1, options);
  for (Index row = 0; row < values.rows(); ++row) {
    for (Index col = 0; col < values.cols(); ++col) raster.set(row, col, {values(row, col)});
  }
  return raster.take();
}

template <Number T>
std::string encode_text(const Image<T>& image, char delimiter) {
  std::string out;
  for (Index i = 0; i < image.size(); ++i) {
    out.append(to_text(image(i))) += (i + 1) % image.cols() == 0 ? '\n' : delimiter;
  }
  return out;
}

}  // namespace percept::detail
