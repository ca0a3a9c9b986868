/// \file
/// A self-contained HTML page of text, images, plots and tables.
#pragma once

#include <percept/io/detail/png.hpp>
#include <percept/io/plot.hpp>
#include <percept/io/table.hpp>

namespace percept::io {

/// A line drawn over a Panel.
struct Stroke {
  std::vector<std::array<double, 2>> points;  ///< (row, column), with pixel centres at integers.
  std::size_t colour = 0;                     ///< 0 is blue, 1 vermilion, 2 green; up to 7.
};

/// A captioned image.
struct Panel {
  /// `shown` gives the values that are drawn black and white; see also full_range().
  template <ImageLike E>
  Panel(std::string text, const E& values, Range shown = {})
      : caption(std::move(text)),
        image(detail::checked_image(values).template cast<double>()),
        range(shown) {}

  std::string caption;          ///< Below the image.
  Image<double> image;          ///< The values.
  Range range;                  ///< Black and white.
  std::vector<Stroke> strokes;  ///< Drawn on top.
};

/// Builds a page from the top down. All text is shown as given, never read as markup.
class Report {
 public:
  /// A page with this title.
  explicit Report(std::string title) : title_(std::move(title)) {}

  /// Starts a section.
  Report& heading(std::string_view text) { return add("<h2>" + detail::escape(text) + "</h2>"); }

  /// Adds a paragraph.
  Report& text(std::string_view text) { return add("<p>" + detail::escape(text) + "</p>"); }

  /// Adds a row of images, each `width` screen pixels wide. It wraps to fit the window.
  Report& images(const std::vector<Panel>& panels, int width = 200) {
    std::string row = "<div class='row'>";
    for (const Panel& panel : panels) row += figure(panel, width);
    return add(row + "</div>");
  }

  /// Adds a line plot. Plots that follow each other share a row.
  Report& plot(const Plot& plot) { return add(keep(plot.title, ".svg", to_svg(plot))); }

  /// Adds a heat map.
  Report& heatmap(const Heatmap& map) { return add(keep(map.title, ".svg", to_svg(map))); }

  /// Adds a table.
  Report& table(const Table& table) {
    const auto row = [](const std::vector<std::string>& cells, std::string_view tag) {
      std::string html = "<tr>";
      for (const auto& cell : cells)
        html += detail::concat("<", tag, ">", detail::escape(cell), "</", tag, ">");
      return html + "</tr>\n";
    };
    std::string html = "<div class='table'><table>" + row(table.columns, "th");
    for (const auto& cells : table.rows) html += row(cells, "td");
    return add(html + "</table></div>");
  }

  /// Adds everything that `other` holds, without its title.
  Report& append(const Report& other) {
    for (const File& file : other.figures_) figures_.push_back(file);
    return add(other.body_);
  }

  /// The page.
  std::string html() const {
    const std::string title = detail::escape(title_);
    return detail::concat("<!DOCTYPE html>\n<html lang='en'><head><meta charset='utf-8'>",
                          "<meta name='viewport' content='width=device-width'><title>", title,
                          "</title><style>", style, "</style></head><body>\n<h1>", title, "</h1>\n",
                          body_, "</body></html>\n");
  }

  /// Every image and plot as a PNG or SVG file of its own, numbered and named after its caption.
  std::vector<File> figures() const {
    std::vector<File> files = figures_;
    for (std::size_t i = 0; i < files.size(); ++i) {
      files[i].path =
          detail::concat(i < 99 ? "0" : "", i < 9 ? "0" : "", i + 1, files[i].path.string());
    }
    return files;
  }

  /// Writes the page atomically.
  void save(const Path& path) const { write_file(path, html()); }

 private:
  static constexpr std::string_view style =
      "body{font:15px/1.5 sans-serif;max-width:1120px;margin:2em auto;padding:0 1em;color:#222;"
      "background:#fff}p{max-width:52em}h2{margin-top:1.8em}svg{max-width:100%;vertical-align:top}"
      ".row{display:flex;flex-wrap:wrap;gap:12px;margin:12px 0}figure{margin:0;position:relative}"
      "figure svg{position:absolute;left:0;top:0;width:100%}"
      "img{display:block;width:100%;outline:1px solid #ccc}figcaption{font-size:13px;color:#555;"
      "overflow-wrap:anywhere}.table{overflow-x:auto;margin:12px 0}table{border-collapse:collapse}"
      "td,th{padding:3px 12px;border-bottom:1px solid #ddd;text-align:left}";

  Report& add(const std::string& html) {
    body_ += html + "\n";
    return *this;
  }

  std::string keep(const std::string& caption, std::string_view extension, std::string bytes) {
    std::string name = "-";
    for (const char c : detail::lower_case(caption.substr(0, 48))) {
      const bool plain = (c >= 'a' && c <= 'z') || (c >= '0' && c <= '9');
      if (plain || name.back() != '-') name += plain ? c : '-';
    }
    if (name.back() == '-') name.pop_back();
    figures_.push_back({name.append(extension), bytes});
    return bytes;
  }

  std::string figure(const Panel& panel, int width) {
    using detail::concat;
    const std::string png =
        keep(panel.caption, ".png", detail::encode_png(panel.image, {8, panel.range}));
    const std::string caption = detail::escape(panel.caption);
    std::string html =
        concat("<figure style='width:", width, "px'><img alt='", caption, "' ",
               2 * panel.image.cols() <= width ? "style='image-rendering:pixelated' " : "",
               "src='data:image/png;base64,", detail::base64(png), "'>");
    if (!panel.strokes.empty()) {
      html += concat("<svg viewBox='-0.5 -0.5 ", panel.image.cols(), " ", panel.image.rows(), "'>");
      for (const Stroke& stroke : panel.strokes) {
        html += concat(
            "<polyline fill='none' stroke-width='1.3' vector-effect='non-scaling-stroke' stroke='",
            detail::colour(stroke.colour), "' points='");
        for (const auto& [row, col] : stroke.points) html += concat(col, ",", row, " ");
        html += "'/>";
      }
      html += "</svg>";
    }
    return html + "<figcaption>" + caption + "</figcaption></figure>";
  }

  std::string title_;
  std::string body_;
  std::vector<File> figures_;
};

}  // namespace percept::io
