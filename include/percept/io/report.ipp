// The definitions of report.hpp.
#pragma once

#include <percept/core/version.hpp>
#include <percept/io/detail/markup.hpp>
#include <percept/io/detail/png_writer.hpp>
#include <percept/io/report.hpp>

namespace percept::inline PERCEPT_ABI::io {

PERCEPT_INLINE Report& Report::heading(std::string_view text) {
  return add("<h2>" + detail::escape(text) + "</h2>");
}

PERCEPT_INLINE Report& Report::text(std::string_view text) {
  return add("<p>" + detail::escape(text) + "</p>");
}

PERCEPT_INLINE Report& Report::images(const std::vector<Panel>& panels, int width) {
  std::string row = "<div class='row'>";
  for (const Panel& panel : panels) row += figure(panel, width);
  return add(row + "</div>");
}

PERCEPT_INLINE Report& Report::plot(const Plot& plot) {
  return add(keep(plot.title, ".svg", to_svg(plot)));
}

PERCEPT_INLINE Report& Report::heatmap(const Heatmap& map) {
  return add(keep(map.title, ".svg", to_svg(map)));
}

PERCEPT_INLINE Report& Report::table(const Table& table) {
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

PERCEPT_INLINE std::string Report::html() const {
  const std::string title = detail::escape(title_);
  return detail::concat("<!DOCTYPE html>\n<html lang='en'><head><meta charset='utf-8'>",
                        "<meta name='viewport' content='width=device-width'><title>", title,
                        "</title><style>", style, "</style></head><body>\n<h1>", title, "</h1>\n",
                        body_, "<footer>Made with percept ", version(), ", commit ", commit(),
                        ".</footer>\n</body></html>\n");
}

PERCEPT_INLINE std::vector<File> Report::figures() const {
  std::vector<File> files = figures_;
  for (std::size_t i = 0; i < files.size(); ++i) {
    files[i].path =
        detail::concat(i < 99 ? "0" : "", i < 9 ? "0" : "", i + 1, files[i].path.string());
  }
  return files;
}

PERCEPT_INLINE std::string Report::keep(const std::string& caption, std::string_view extension,
                                        std::string bytes) {
  std::string name = "-";
  for (const char c : detail::lower_case(caption.substr(0, 48))) {
    const bool plain = (c >= 'a' && c <= 'z') || (c >= '0' && c <= '9');
    if (plain || name.back() != '-') name += plain ? c : '-';
  }
  if (name.back() == '-') name.pop_back();
  figures_.push_back({name.append(extension), bytes});
  return bytes;
}

PERCEPT_INLINE std::string Report::figure(const Panel& panel, int width) {
  using detail::concat;
  const std::string png = keep(panel.caption, ".png",
                               detail::encode_png(panel.image, {8, panel.range}, panel.channels));
  const Index cols = panel.image.cols() / panel.channels;
  const std::string caption = detail::escape(panel.caption);
  std::string html = concat("<figure style='width:", width, "px'><img alt='", caption, "' ",
                            2 * cols <= width ? "style='image-rendering:pixelated' " : "",
                            "src='data:image/png;base64,", detail::base64(png), "'>");
  if (!panel.strokes.empty()) {
    html += concat("<svg viewBox='-0.5 -0.5 ", cols, " ", panel.image.rows(), "'>");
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

}  // namespace percept::inline PERCEPT_ABI::io
