/// \file
/// A self-contained HTML page of text, images, plots and tables.
#pragma once

#include <array>
#include <percept/io/colour.hpp>
#include <percept/io/plot.hpp>
#include <percept/io/table.hpp>

namespace percept::inline PERCEPT_ABI::io {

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
  /// In colour, through the sRGB curve.
  template <Real T>
  Panel(std::string text, const ColourImage<T>& colours)
      : Panel(std::move(text), linear_to_srgb(detail::interleaved(colours))) {
    channels = 3;
  }

  std::string caption;          ///< Below the image.
  Image<double> image;          ///< The values.
  Range range;                  ///< Black and white.
  std::vector<Stroke> strokes;  ///< Drawn on top.
  Index channels = 1;  ///< With 3, each row of `image` holds red, green and blue, pixel by pixel.

  /// What a structured binding takes.
  using Bound = detail::Members<&Panel::caption, &Panel::image, &Panel::range, &Panel::strokes>;
};

/// Builds a page from the top down. All text is shown as given, never read as markup.
class Report {
 public:
  /// A page with this title.
  explicit Report(std::string title) : title_(std::move(title)) {}

  /// Starts a section.
  Report& heading(std::string_view text);

  /// Adds a paragraph.
  Report& text(std::string_view text);

  /// Adds a row of images, each `width` screen pixels wide. It wraps to fit the window.
  Report& images(const std::vector<Panel>& panels, int width = 200);

  /// Adds a line plot. Plots that follow each other share a row.
  Report& plot(const Plot& plot);

  /// Adds a heat map.
  Report& heatmap(const Heatmap& map);

  /// Adds a table.
  Report& table(const Table& table);

  /// Adds everything that `other` holds, without its title.
  Report& append(const Report& other) {
    for (const File& file : other.figures_) figures_.push_back(file);
    return add(other.body_);
  }

  /// The page, which ends by naming the version and commit of percept.
  std::string html() const;

  /// Every image and plot as a PNG or SVG file of its own, numbered and named after its caption.
  std::vector<File> figures() const;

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
      "td,th{padding:3px 12px;border-bottom:1px solid #ddd;text-align:left}"
      "footer{margin-top:2em;font-size:13px;color:#555}";

  Report& add(const std::string& html) {
    body_ += html + "\n";
    return *this;
  }

  std::string keep(const std::string& caption, std::string_view extension, std::string bytes);

  std::string figure(const Panel& panel, int width);

  std::string title_;
  std::string body_;
  std::vector<File> figures_;
};

}  // namespace percept::inline PERCEPT_ABI::io

#ifndef PERCEPT_COMPILED
#include <percept/io/report.ipp>
#endif
