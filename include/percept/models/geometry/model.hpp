/// \file
/// Seen size, length and tilt, from a picture alone. The model reads the discs and straight lines
/// of a figure (figures/drawing.hpp), and applies the laws of laws.hpp to each.
///
///     const auto seen = percept::GeometryModel()(image);
///     for (const auto& line : seen.lines) use(line.drawn, line.length_ratio, line.tilt);
#pragma once

#include <percept/core/concepts.hpp>
#include <percept/core/progress.hpp>
#include <percept/figures/picking.hpp>
#include <percept/models/geometry/laws.hpp>

namespace percept::inline PERCEPT_ABI {

/// What to judge. If it names nothing, every disc and line is judged.
struct GeometryChoice {
  std::vector<Segment> lines{};  ///< Judged as given, so each may be a part of a drawn line.
  std::vector<Pixel> targets{};  ///< A pixel of each disc or line.
  Mask mask{};                   ///< Its labels pick, in their order, unless the others name any.
};

/// Discs and lines, as they are seen.
struct SeenFigure {
  std::vector<JudgedDisc> discs{};  ///< In the order in which they were picked.
  std::vector<JudgedLine> lines{};  ///< Likewise.
};

/// What GeometryModel returns.
template <Real T>
struct GeometryResult : SeenFigure {
  Image<T> percept;  ///< What is seen, in black, over a pale copy of what is there.
  Drawing drawing;   ///< All that was read.
};

/// A Model of the geometric illusions of discs and straight lines.
class GeometryModel {
 public:
  /// \throws InvalidArgument naming the option that is out of range.
  explicit GeometryModel(GeometryOptions options = {}) : options_(options) {
    detail::validate(options);
  }

  /// Judges every disc and line of a grey image.
  /// \throws InvalidArgument if it has none.
  template <ImageLike E, Real T = ScalarOf<E>>
  GeometryResult<T> operator()(const E& image, const Progress& progress = {}) const {
    return judge(image, {}, progress);
  }

  /// The same in red, green and blue.
  template <Real T>
  GeometryResult<T> operator()(const Volume<T>& colour, const Progress& progress = {}) const {
    return judge(colour, {}, progress);
  }

  /// Judges those that are chosen. The rest of the figure still acts on them.
  template <ImageLike E, Real T = ScalarOf<E>>
  GeometryResult<T> judge(const E& image, const GeometryChoice& choice,
                          const Progress& progress = {}) const {
    return run<T>({detail::checked_image(image)}, choice, progress);
  }

  /// The same in red, green and blue.
  template <Real T>
  GeometryResult<T> judge(const Volume<T>& colour, const GeometryChoice& choice,
                          const Progress& progress = {}) const {
    return run(detail::checked_planes(colour), choice, progress);
  }

  /// Judges a figure that has been read already, or that was never an image.
  SeenFigure see(const Drawing& drawing, const Picked& picked, const Progress& progress = {}) const;

 private:
  template <Real T>
  GeometryResult<T> run(const detail::Planes<T>& planes, const GeometryChoice& choice,
                        const Progress& progress) const;

  GeometryOptions options_;
};

static_assert(Model<GeometryModel>);

}  // namespace percept::inline PERCEPT_ABI

#ifndef PERCEPT_COMPILED
#include <percept/models/geometry/model.ipp>
#endif
