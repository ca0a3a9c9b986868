/// \file
/// How the modules of one level of a Hierarchy share out the layer below them.
#pragma once

#include <percept/models/predictive/module.hpp>

namespace percept::inline PERCEPT_ABI {

/// One level of a Hierarchy. Its tiles must cover the grid below, from edge to edge.
struct LevelOptions {
  Pixel tile{
      12, 12};  ///< Height and width of what a module sees: pixels, or modules of the level below.
  Pixel stride{9, 9};      ///< From one tile to the next.
  ModuleOptions module{};  ///< The same for each of its modules.
  /// The variance with which the level below weighs this level's predictions (sigma_td^2).
  double feedback_variance = 10;
};

/// Which columns of the layer below each module of a level reads. A layer is a batch with a row for
/// each sample, which holds a grid row after row. Modules count row after row too.
class Tiling {
 public:
  /// The layer below is a grid of `below`, with `depth` values at each place: 1 for pixels, or the
  /// units of a module. \throws InvalidArgument if the tiles do not fit.
  Tiling(Pixel below, Index depth, const LevelOptions& level) {
    using detail::require_within;
    require_within("the grid's rows", below.row, 1, 1 << 14);
    require_within("the grid's cols", below.col, 1, 1 << 14);
    require_within("depth", depth, 1, 1 << 14);
    const auto count = [](Index size, Index tile, Index stride) {
      require_within("tile", tile, 1, size);
      require_within("stride", stride, 1, tile);
      if ((size - tile) % stride != 0) {
        throw InvalidArgument(detail::concat("tiles of ", tile, " with a stride of ", stride,
                                             " do not end at the edge of a grid of ", size));
      }
      return (size - tile) / stride + 1;
    };
    grid_ = {count(below.row, level.tile.row, level.stride.row),
             count(below.col, level.tile.col, level.stride.col)};
    run_ = level.tile.col * depth;
    width_ = below.row * below.col * depth;
    require_within(
        "the weights of a level",
        double(grid_.row * grid_.col) * double(level.tile.row * run_) * double(level.module.units),
        1, 1e8);
    starts_.resize(grid_.row * grid_.col, level.tile.row);
    for (Index m = 0; m < starts_.rows(); ++m) {
      for (Index y = 0; y < starts_.cols(); ++y) {
        starts_(m, y) = ((m / grid_.col * level.stride.row + y) * below.col +
                         m % grid_.col * level.stride.col) *
                        depth;
      }
    }
  }

  Pixel grid() const { return grid_; }                    ///< The rows and columns of modules.
  Index modules() const { return starts_.rows(); }        ///< How many there are.
  Index inputs() const { return starts_.cols() * run_; }  ///< The length of one module's input.
  Index width() const { return width_; }                  ///< The columns of the layer below.

  /// The inputs of `module`, with a row for each row of `below`.
  template <Real T>
  Image<T> gather(const Image<T>& below, Index module) const {
    check(below.cols(), module);
    Image<T> tile(below.rows(), inputs());
    for (Index y = 0; y < starts_.cols() && below.rows() > 0; ++y) {
      detail::copy_runs(&below(0, starts_(module, y)), below.cols(), &tile(0, y * run_),
                        tile.cols(), below.rows(), run_);
    }
    return tile;
  }

  /// The adjoint of gather(): adds `tile` to the columns of `below` that `module` reads.
  template <Real T>
  void scatter_add(const Image<T>& tile, Index module, Image<T>& below) const {
    check(below.cols(), module);
    detail::require_same_size("the tile", tile, Image<T>::Zero(below.rows(), inputs()));
    for (Index y = 0; y < starts_.cols(); ++y)
      below.middleCols(starts_(module, y), run_) += tile.middleCols(y * run_, run_);
  }

  /// How many modules read each column below, as a row.
  template <Real T>
  Image<T> readers() const {
    Image<T> count = Image<T>::Zero(1, width_);
    for (Index m = 0; m < modules(); ++m) scatter_add<T>(Image<T>::Ones(1, inputs()), m, count);
    return count;
  }

 private:
  void check(Index columns, Index module) const {
    detail::require_within("the columns of the layer below", columns, width_, width_);
    detail::require_within("module", module, 0, modules() - 1);
  }

  Index run_ = 0;
  Index width_ = 0;
  Pixel grid_;
  Image<Index> starts_;
};

}  // namespace percept::inline PERCEPT_ABI
