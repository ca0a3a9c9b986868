// The definitions of anova.hpp.
#pragma once

#include <percept/analysis/anova.hpp>
#include <unsupported/Eigen/SpecialFunctions>

namespace percept::inline PERCEPT_ABI {

PERCEPT_INLINE Anova two_way_anova(const Volume<double>& data) {
  const Index n = data.channels();
  const Index a = data.rows();
  const Index b = data.cols();
  detail::require_at_least("replicates", n, 2);
  detail::require_at_least("the levels of each factor", std::min(a, b), 2);
  detail::require_finite("data", data.values());
  const Image<double> means = data.values().colwise().mean();
  const Index error_df = a * b * (n - 1);
  const double error = (data.values().rowwise() - means.row(0)).square().sum() / double(error_df);
  detail::require_positive("the variance within cells", error);

  const Image<double> cells = Image<double>::Map(means.data(), a, b) - means.mean();
  const Eigen::ArrayXd rows = cells.rowwise().mean();
  const Eigen::ArrayXd cols = cells.colwise().mean();
  const auto test = [&](double squares, Index df) -> FTest {
    const double f = squares / double(df) / error;
    const auto residual = double(error_df);
    return {f, df, error_df,
            Eigen::numext::betainc(residual / 2, double(df) / 2,
                                   residual / (residual + double(df) * f))};
  };
  return {test(double(n * b) * rows.square().sum(), a - 1),
          test(double(n * a) * cols.square().sum(), b - 1),
          test(double(n) * ((cells.colwise() - rows).rowwise() - cols.transpose()).square().sum(),
               (a - 1) * (b - 1))};
}

}  // namespace percept::inline PERCEPT_ABI
