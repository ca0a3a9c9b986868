/// \file
/// Two-way analysis of variance, for a balanced design with fixed effects.
#pragma once

#include <percept/core/volume.hpp>
#include <unsupported/Eigen/SpecialFunctions>

namespace percept {

/// One F test.
struct FTest {
  double f = 0;        ///< Mean square of the effect over that of the error.
  Index df = 0;        ///< Degrees of freedom of the effect.
  Index error_df = 0;  ///< Those of the error.
  double p = 1;        ///< Chance of so large an F if there were no effect.
};

/// The three tests of a two-way design.
struct Anova {
  FTest rows;         ///< The factor that varies down the rows.
  FTest cols;         ///< The factor that varies across the columns.
  FTest interaction;  ///< Their interaction.
};

/// Each channel of `data` is one replicate of the whole design.
inline Anova two_way_anova(const Volume<double>& data) {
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

}  // namespace percept
