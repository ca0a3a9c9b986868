// The columns that a solver has asked for. Those of a matrix stored by columns stay where they are.
#pragma once

#include <percept/solvers/detail/atoms.hpp>

namespace percept::inline PERCEPT_ABI::detail {

class HeldColumns {
 public:
  struct Column {
    Index index;
    const void* exact;
    double square;                 ///< Of its length.
    const float* rough = nullptr;  ///< Times `scale`, it is the column to the precision of float.
    double scale = 1;
  };

  explicit HeldColumns(const Atoms& atoms) : atoms_(atoms), slots_(std::size_t(atoms.cols()), -1) {}

  Index size() const { return std::ssize(columns_); }
  const Column& operator[](Index slot) const { return columns_[std::size_t(slot)]; }
  Index slot(Index j) const { return slots_[std::size_t(j)]; }

  /// Makes sure that it holds these.
  void fetch(std::vector<Index> wanted) {
    std::erase_if(wanted, [&](Index j) { return slot(j) >= 0; });
    std::sort(wanted.begin(), wanted.end());
    if (atoms_.single()) return add(wanted, floats_);
    add(wanted, doubles_);
  }

  /// Column `j`, which it holds, with its `rough` version.
  const Column& roughened(Index j) {
    Column& column = columns_[std::size_t(slot(j))];
    if (column.rough != nullptr) return column;
    float* const rough = floats_.take(atoms_.rows(), atoms_.cols());
    column.scale = std::sqrt(column.square);
    visit([&](const auto& exact) {
      narrow(exact(j), column.scale > 0 ? 1 / column.scale : 0, rough, atoms_.rows());
    });
    column.rough = rough;
    return column;
  }

  /// b - A x, for an x that is 0 outside `support`.
  Vector<double> residual(const double* b, const std::vector<Index>& support,
                          const double* x) const {
    Vector<double> r(atoms_.rows());
    visit([&](const auto& exact) {
      subtract_columns(
          std::ssize(support), [&](Index k) { return exact(support[std::size_t(k)]); },
          [&](Index k) { return x[support[std::size_t(k)]]; }, b, r.data(), r.size());
    });
    return r;
  }

  /// a_j' r for each j of `chosen`.
  Vector<double> pulls(const std::vector<Index>& chosen, const Vector<double>& r) const {
    Vector<double> out(std::ssize(chosen));
    visit([&](const auto& exact) {
      dot_each(
          out.size(), [&](Index k) { return exact(chosen[std::size_t(k)]); }, r.data(), r.size(),
          out.data());
    });
    return out;
  }

  /// The first column with the largest `merit` |a_j' r|, and that product. `surveyed` is from the
  /// Atoms, which are dense.
  std::pair<Index, double> strongest(const Vector<double>& r, const double* surveyed,
                                     const Vector<double>& merit) {
    const auto rough = Vector<double>::Map(surveyed, merit.size()).cwiseAbs();
    const double size = r.norm();
    const Vector<double> most = (rough + size * atoms_.errors()).cwiseProduct(merit);
    const double least =
        std::max((rough - size * atoms_.errors()).cwiseProduct(merit).maxCoeff(), 1e-300);
    std::vector<Index> rivals;
    for (Index j = 0; j < most.size(); ++j) {
      if (most[j] >= least) rivals.push_back(j);
    }
    fetch(rivals);
    return best_of(rivals, r, merit);
  }

  /// The same among `rivals`, which it holds.
  std::pair<Index, double> best_of(const std::vector<Index>& rivals, const Vector<double>& r,
                                   const Vector<double>& merit) const {
    const Vector<double> exact = pulls(rivals, r);
    std::pair<Index, double> best{0, 0};
    for (Index k = 0; const Index j : rivals) {
      if (const double score = merit[j] * std::abs(exact[k++]); score > best.second)
        best = {j, score};
    }
    return best;
  }

  /// Column `j`, which it holds.
  template <Real T>
  Vector<T> column(Index j) const {
    Vector<T> values(atoms_.rows());
    visit([&](const auto& exact) {
      std::transform(exact(j), exact(j) + values.size(), values.data(),
                     [](auto v) { return T(v); });
    });
    return values;
  }

  /// A' B for each j of `chosen`.
  Matrix<double> pulls(const std::vector<Index>& chosen, const Matrix<double>& signals) const {
    Matrix<double> out = Matrix<double>::Zero(std::ssize(chosen), signals.cols());
    visit([&](const auto& exact) {
      add_inner_products(
          out.rows(), [&](Index k) { return exact(chosen[std::size_t(k)]); }, out.cols(),
          [&](Index k) { return &signals(0, k); }, signals.rows(), out.data(), out.rows());
    });
    return out;
  }

  /// Extends `gram`, which is that of the first of `chosen`, to them all.
  void extend_gram(const std::vector<Index>& chosen, Matrix<double>& gram) const {
    const Index known = gram.rows();
    const Index size = std::ssize(chosen);
    if (known == size) return;
    auto whole = fresh<Matrix<double>>(size, size);
    for (Index j = 0; j < known; ++j) std::copy_n(&gram(0, j), known, &whole(0, j));
    parallel_chunks(size - known, 36, [&](Index offset, Index count) {
      const Index first = known + offset;
      for (Index j = first; j < first + count; ++j) std::fill_n(&whole(0, j), first + count, 0);
      visit([&](const auto& exact) {
        add_inner_products(
            first + count, [&](Index k) { return exact(chosen[std::size_t(k)]); }, count,
            [&](Index k) { return exact(chosen[std::size_t(first + k)]); }, atoms_.rows(),
            &whole(0, first), size);
      });
      for (Index i = 0; i < first; ++i) {
        for (Index j = first; j < first + count; ++j) whole(j, i) = whole(i, j);
      }
    });
    gram.swap(whole);
  }

 private:
  /// Room for columns that never move, in blocks of a huge page.
  template <Real S>
  class Shelves {
   public:
    S* take(Index rows, Index most) {
      const Index stride = padded_stride(rows);
      if (free_ == 0) {
        free_ = std::clamp<Index>(Index(2 * huge_page / sizeof(S)) / stride, 1, most);
        blocks_.emplace_back().reserve(free_ * stride);
        taken_ = 0;
      }
      --free_;
      return blocks_.back().data() + stride * taken_++;
    }

   private:
    std::vector<Buffer<S>> blocks_;
    Index free_ = 0;
    Index taken_ = 0;
  };

  /// Calls `use(exact)`, where `exact(j)` points to column j.
  template <class Use>
  void visit(const Use& use) const {
    if (atoms_.single())
      return use([this](Index j) { return static_cast<const float*>((*this)[slot(j)].exact); });
    use([this](Index j) { return static_cast<const double*>((*this)[slot(j)].exact); });
  }

  template <Real S>
  void add(const std::vector<Index>& wanted, Shelves<S>& shelves) {
    const DenseView& matrix = atoms_.matrix();
    const bool in_place = atoms_.dense() && !matrix.by_rows;
    std::vector<S*> copies;
    if (!in_place) {
      copies.resize(wanted.size());
      for (S*& copy : copies) copy = shelves.take(atoms_.rows(), atoms_.cols());
      atoms_.copy(wanted, copies.data());
    }
    for (std::size_t k = 0; k < wanted.size(); ++k) {
      const S* const values =
          in_place ? static_cast<const S*>(matrix.data) + wanted[k] * matrix.stride : copies[k];
      slots_[std::size_t(wanted[k])] = size();
      Column& column =
          columns_.emplace_back(Column{wanted[k], values, squared_length(values, atoms_.rows())});
      if constexpr (std::same_as<S, float>) {
        if (column.square > 1e-20 && column.square < 1e20) column.rough = values;
      }
    }
  }

  const Atoms& atoms_;
  std::vector<Index> slots_;
  std::vector<Column> columns_;
  Shelves<float> floats_;
  Shelves<double> doubles_;
};

}  // namespace percept::inline PERCEPT_ABI::detail
