// Making StripeLists, and multiplying by them.
#pragma once

#include <percept/core/detail/memory.hpp>
#include <percept/core/parallel.hpp>
#include <percept/fast/simd.hpp>
#include <percept/fast/sparse_layout.hpp>

namespace percept::inline PERCEPT_ABI::detail {

template <Real T>
StripeLists<T> stripes_by_row(const Eigen::SparseMatrix<T, Eigen::RowMajor>& matrix) {
  StripeLists<T> lists;
  auto& [starts, places, masks, values] = lists;
  reserve_fresh(places, matrix.nonZeros() + matrix.rows());
  reserve_fresh(masks, matrix.nonZeros() + matrix.rows());
  reserve_fresh(values, matrix.nonZeros() + matrix.rows());
  const auto add = [&lists](int place, T value) {
    lists.places.push_back(place);
    lists.masks.push_back(0);
    lists.values.push_back(value);
  };
  for (Index row = 0; row < matrix.rows(); ++row) {
    const auto first = std::size_t(starts.back());
    for (typename Eigen::SparseMatrix<T, Eigen::RowMajor>::InnerIterator it(matrix, row); it;
         ++it) {
      if (it.value() == 0) continue;
      const int lane = it.index() % simd::lanes<T>;
      const int place = it.index() - lane;
      std::size_t end = places.size();
      while (end > first && places[end - 1] == place &&
             (values[end - 1] != it.value() || (masks[end - 1] >> lane & 1) != 0)) {
        --end;
      }
      if (end == first || places[end - 1] != place) {
        add(place, it.value());
        end = places.size();
      }
      masks[end - 1] |= std::uint16_t(1U << lane);
    }
    if (places.size() % 2 == 1) add(places.back(), values.back());
    starts.push_back(std::ssize(places));
  }
  if (std::count(values.begin(), values.end(), T(1)) == std::ssize(values))
    values = std::vector<T>();
  return lists;
}

template <Real T>
StripeLists<T> stripes_by_column(const StripeLists<T>& rows, Index cols) {
  const auto list = [&](std::size_t i) { return std::size_t(rows.places[i] / simd::lanes<T>); };
  std::vector<Index> next(std::size_t(ceil_div(cols, simd::lanes<T>)));
  for (std::size_t i = 0; i < rows.places.size(); ++i) next[list(i)] += rows.masks[i] != 0;
  StripeLists<T> lists;
  for (Index& count : next) {
    const Index first = lists.starts.back();
    lists.starts.push_back(first + count + count % 2);
    count = first;
  }
  const auto size = std::size_t(lists.starts.back());
  reserve_fresh(lists.places, Index(size));
  reserve_fresh(lists.masks, Index(size));
  lists.places.resize(size);
  lists.masks.resize(size);
  lists.values.resize(rows.values.empty() ? 0 : size);
  for (std::size_t i = 0, row = 0; i < rows.places.size(); ++i) {
    while (Index(i) == rows.starts[row + 1]) ++row;
    if (rows.masks[i] == 0) continue;
    const auto at = std::size_t(next[list(i)]++);
    lists.places[at] = int(row);
    lists.masks[at] = rows.masks[i];
    if (!rows.values.empty()) lists.values[at] = rows.values[i];
  }
  return lists;
}

/// Calls `put(list, sum)` with the sum of each list's stripes, each times the packet `get(place)`.
template <Real T>
void sum_stripes(const StripeLists<T>& lists, const auto& get, const auto& put) {
  using namespace simd;
  parallel_chunks(std::ssize(lists.starts) - 1, 1 << 12, [&](Index first, Index count) {
    const auto run = [=, starts = lists.starts.data(), places = lists.places.data(),
                      masks = lists.masks.data()](const auto& weighed) {
      for (Index list = first; list < first + count; ++list) {
        Packet<T> even{};
        Packet<T> odd{};
        for (Index i = starts[list], end = starts[list + 1]; i < end; i += 2) {
          even = add_where<T>(masks[i], even, weighed(i, get(places[i])));
          odd = add_where<T>(masks[i + 1], odd, weighed(i + 1, get(places[i + 1])));
        }
        put(list, padd(even, odd));
      }
    };
    if (lists.values.empty()) {
      run([](Index /*i*/, const Packet<T>& x) { return x; });
    } else {
      run([values = lists.values.data()](Index i, const Packet<T>& x) {
        return pmul(pset1<Packet<T>>(values[i]), x);
      });
    }
  });
}

template <Real T>
Vector<T> row_product(const StripeLists<T>& rows, const Vector<T>& x) {
  using namespace simd;
  Vector<T> padded;
  if (x.size() % lanes<T> != 0) {
    padded.resize(x.size() + lanes<T>);
    std::fill_n(std::copy_n(x.data(), x.size(), padded.data()), lanes<T>, T(0));
  }
  Vector<T> y(std::ssize(rows.starts) - 1);
  // Fields in the order of their centres sweep over x too unevenly for the processor to foresee.
  const auto put = [out = y.data(), in = x.data(), last = x.size() - 1,
                    pace = 1024 * x.size() / y.size()](Index row, const Packet<T>& sum) {
    prefetch(in + std::min((row + 4096) * pace / 1024, last));
    out[row] = predux(sum);
  };
  const T* const in = (padded.size() > 0 ? padded : x).data();
  sum_stripes(
      rows, [in](int col) { return ploadu<Packet<T>>(in + col); }, put);
  return y;
}

template <Real T>
Vector<T> column_product(const StripeLists<T>& columns, Index cols, const Vector<T>& y) {
  using namespace simd;
  auto x = fresh<Vector<T>>(cols);
  sum_stripes(
      columns, [in = y.data()](int row) { return pset1<Packet<T>>(in[row]); },
      [out = x.data(), cols](Index list, const Packet<T>& sum) {
        store_first(out + list * lanes<T>, sum, cols - list * lanes<T>);
      });
  return x;
}

}  // namespace percept::inline PERCEPT_ABI::detail
