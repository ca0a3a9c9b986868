#include <Eigen/Cholesky>
#include <percept/solvers/l1.hpp>
#include <percept/solvers/omp.hpp>
#include <percept/solvers/total_variation.hpp>

#include "support/arrays.hpp"
#include "support/catch.hpp"

using namespace percept;
using namespace support;

namespace {

template <Real T>
struct Problem {
  Matrix<T> a = random_image<T>(40, 90) - T(0.5);
  Vector<T> x = Vector<T>::Zero(90);
  Vector<T> b;

  Problem() {
    x[3] = 2;
    x[50] = -1;
    x[77] = T(0.5);
    b = a * x;
  }
};

/// A user's operator, whose adjoint is off by `fault`.
template <Real T>
struct Free {
  Matrix<T> a;
  T fault = 1;

  Index rows() const { return a.rows(); }
  Index cols() const { return a.cols(); }
  Vector<T> apply(const Vector<T>& x) const { return a * x; }
  Vector<T> adjoint(const Vector<T>& y) const { return fault * (a.transpose() * y); }
};

/// OMP as a textbook has it, refitting from scratch.
Eigen::VectorXd plain_omp(const Eigen::MatrixXd& a, const Eigen::VectorXd& b, Index atoms) {
  Eigen::VectorXd x = Eigen::VectorXd::Zero(a.cols());
  for (std::vector<Index> chosen; std::ssize(chosen) < atoms;) {
    (a.transpose() * (b - a * x)).cwiseAbs().maxCoeff(&chosen.emplace_back());
    const Eigen::MatrixXd part = a(Eigen::indexing::all, chosen);
    x(chosen) =
        Eigen::VectorXd(Eigen::MatrixXd(part.transpose() * part).llt().solve(part.transpose() * b));
  }
  return x;
}

double tv_objective(const Eigen::MatrixXd& a, const Eigen::VectorXd& b, const Eigen::VectorXd& p,
                    Index cols, double weight) {
  double variation = 0;
  for (Index i = 0; i < p.size(); ++i) {
    variation += std::hypot((i + 1) % cols == 0 ? 0 : p[i + 1] - p[i],
                            i + cols < p.size() ? p[i + cols] - p[i] : 0);
  }
  return (a * p - b).squaredNorm() / 2 + weight * variation;
}

}  // namespace

TEMPLATE_TEST_CASE("a sparse operator multiplies as its dense matrix does", "", float, double) {
  using T = TestType;
  const auto [rows, cols] = GENERATE(table<Index, Index>({{1, 1}, {9, 3}, {20, 64}, {4200, 37}}));
  const double density = GENERATE(0.0, 0.05, 0.6);
  const Index weights = GENERATE(1, 2, 1000);
  Random random(3);
  Image<T> dense(rows, cols);
  for (Index i = 0; i < dense.size(); ++i)
    dense(i) = random.uniform() < density ? 1 - T(random.below(weights)) * T(1.5) / T(weights) : 0;
  const SparseOperator<T> op(dense.matrix().sparseView());
  const Vector<T> x = random_image<T>(cols, 1);
  const Vector<T> y = random_image<T>(rows, 1);
  CAPTURE(rows, cols, density, weights);
  CHECK(max_error(op.apply(x), Vector<T>(dense.matrix() * x)) < tolerance<T>(1e-4, 1e-12));
  CHECK(max_error(op.adjoint(y), Vector<T>(dense.matrix().transpose() * y)) <
        tolerance<T>(1e-2, 1e-10));
  CHECK(op.largest_entry() == dense.abs().maxCoeff());
  CHECK(op.absolute_row_sums().sum() == Approx(dense.abs().sum()).epsilon(1e-4));
  CHECK(op.absolute_col_sums()[0] == Approx(dense.col(0).abs().sum()).epsilon(1e-4));
}

TEMPLATE_TEST_CASE("dense, sparse and matrix-free operators give the same answers", "", float,
                   double) {
  using T = TestType;
  const Problem<T> p;
  const auto check = [&](const auto& op) {
    const Solution<T> greedy = Omp().solve(op, p.b);
    CHECK(greedy.stop == StopReason::converged);
    CHECK(max_error(greedy.x, p.x) < tolerance<T>(1e-5, 1e-12));
    CHECK(max_error(L1({.max_iterations = 3000}).solve(op, p.b).x, p.x) < 5e-3);
    CHECK(adjoint_error<T>(op) < tolerance<T>(1e-5, 1e-14));
  };
  check(p.a);
  check(SparseMatrix<T>(p.a.sparseView()));
  check(Free<T>{p.a});
  CHECK(adjoint_error<T>(Free<T>{p.a, T(1.01)}) > 0.005);
}

TEST_CASE("OMP matches the textbook algorithm") {
  const Problem<double> p;
  const Eigen::VectorXd b = random_image<double>(40, 1, 5);
  const auto found = Omp({.atoms = 25}).solve(p.a, b);
  CHECK(max_error(found.x, plain_omp(p.a, b, 25)) < 1e-10);
  CHECK(found.stop == StopReason::max_atoms);
  CHECK(found.residual == Approx((p.a * found.x - b).norm() / b.norm()));
  const Eigen::VectorXd lengths = p.a.colwise().norm();
  CHECK(max_error(Omp({.atoms = 25, .normalise = true}).solve(p.a, b).x.cwiseProduct(lengths),
                  plain_omp(p.a.colwise().normalized(), b, 25)) < 1e-10);
}

TEST_CASE("weighted L1 meets the optimality conditions, even given too small a norm") {
  const Problem<double> p;
  const Eigen::VectorXd weights = 2 * random_image<double>(90, 1, 4);
  const L1 solver({.lambda = 0.02,
                   .weights = weights,
                   .max_iterations = 20000,
                   .tolerance = 1e-13,
                   .norm = GENERATE(std::optional<double>(), 0.1),
                   .method = GENERATE(L1Method::automatic, L1Method::fista)});
  const auto found = solver.solve(p.a, p.b);
  const Eigen::ArrayXd pull = p.a.transpose() * (p.b - p.a * found.x);
  const Eigen::ArrayXd limit = 0.02 * (p.a.transpose() * p.b).cwiseAbs().maxCoeff() * weights;
  CHECK(found.stop == StopReason::converged);
  CHECK((pull.abs() <= limit + 1e-9).all());
  CHECK(((pull - limit * found.x.array().sign()) * found.x.array()).abs().maxCoeff() < 1e-9);
  CHECK(solver.solve_from(found.x, p.a, p.b).iterations < found.iterations / 10);
}

TEST_CASE("L1 honours a bound on the residual, or says that it cannot") {
  const Problem<double> p;
  const double bound = GENERATE(0.5, 0.05, 0.001);
  const auto found =
      L1({.residual_bound = bound, .method = GENERATE(L1Method::automatic, L1Method::fista)})
          .solve(p.a, p.b);
  const double residual = (p.a * found.x - p.b).norm() / p.b.norm();
  CHECK(residual <= bound);
  CHECK(residual > 0.98 * bound);
  CHECK(found.x.lpNorm<1>() < p.x.lpNorm<1>());
  CHECK(L1({.residual_bound = bound}).solve(Eigen::MatrixXd(p.a.leftCols(2)), p.b).stop ==
        StopReason::bound_unreachable);
}

TEST_CASE("total variation finds the minimum") {
  const Eigen::MatrixXd a = (random_image<double>(20, 35) - 0.7).max(0);
  const Eigen::VectorXd b = a * Eigen::VectorXd(random_image<double>(35, 1, 2));
  const TotalVariation solver({.lambda = 0.01, .max_iterations = 100000, .tolerance = 1e-11});
  const Eigen::VectorXd p = solver.decode(SparseMatrix<double>(a.sparseView()), b, 5, 7).x;
  const double weight = 0.01 * (a.transpose() * b).norm() / std::sqrt(35);
  Random random(1);
  for (int trial = 0; trial < 200; ++trial) {
    Eigen::VectorXd other = p;
    other.segment(random.below(28), 1 + random.below(7)).array() += 1e-3 * random.normal();
    CHECK(tv_objective(a, b, other, 7, weight) >= tv_objective(a, b, p, 7, weight) - 1e-10);
  }
  CHECK(max_error(solver.decode_from(Image<double>::Zero(5, 7), a, b).x, p) < 1e-4);
  CHECK(TotalVariation({.lower = 0.45, .upper = 0.5}).decode(a, b, 5, 7).x.maxCoeff() ==
        Approx(0.5));
}

TEST_CASE("total variation shrinks a step by the closed form") {
  const Eigen::VectorXd b{{0, 0, 0, 0, 1, 1, 1, 1}};
  const auto found = TotalVariation({.lambda = 0.2, .max_iterations = 50000, .tolerance = 1e-9})
                         .decode(Eigen::MatrixXd::Identity(8, 8).eval(), b, 1, 8);
  CHECK(found.x[0] == Approx(0.2 * std::sqrt(0.5) / 4).margin(1e-4));
  CHECK(found.stop == StopReason::converged);
}

TEMPLATE_TEST_CASE("scale, zero columns and repeated columns are safe", "", float, double) {
  using T = TestType;
  Problem<T> p;
  p.a.col(0).setZero();
  p.a.col(4) = p.a.col(3);
  const auto check = [&](const auto& solve) {
    const Vector<T> x = solve(p.a, p.b).x;
    CHECK(solve(p.a, p.b).residual < 0.05);
    for (const T scale : {T(1e-8), T(1e8)}) {
      CHECK(max_error(solve(p.a, Vector<T>(scale * p.b)).x / scale, x) < 1e-3);
      CHECK(max_error(solve(Matrix<T>(scale * p.a), p.b).x * scale, x) < 1e-3);
    }
    CHECK(solve(p.a, Vector<T>(0 * p.b)).x.isZero(0));
    CHECK(solve(Matrix<T>(0 * p.a), p.b).x.isZero(0));
    CHECK_THROWS_WITH(solve(p.a, p.x), mentions("b is 90 x 1"));
    CHECK_THROWS_WITH(solve(p.a, Vector<T>(p.b * T(NAN))), mentions("finite"));
    CHECK_THROWS_WITH(solve(Matrix<T>(p.a * T(NAN)), p.b), mentions("finite"));
  };
  check([](const Matrix<T>& a, const Vector<T>& b) { return Omp().solve(a, b); });
  check([](const Matrix<T>& a, const Vector<T>& b) { return L1().solve(a, b); });
  check(
      [](const Matrix<T>& a, const Vector<T>& b) { return TotalVariation().decode(a, b, 9, 10); });
  const Matrix<T> twins = p.a.middleCols(3, 2);
  CHECK(Omp({.atoms = 2}).solve(twins, p.b).stop == StopReason::no_useful_atom);
  CHECK_THROWS_WITH(Omp({.max_gigabytes = 1e-9}).solve(p.a, p.b), mentions("L1 or TV"));
}

namespace {

/// 50 x 128 and Gaussian, with a 14-sparse signal: hard, but within reach of L1.
struct HardProblem {
  Eigen::MatrixXd a{50, 128};
  Eigen::VectorXd x = Eigen::VectorXd::Zero(128);
  Eigen::VectorXd b;

  explicit HardProblem(std::uint64_t seed) {
    Random random(seed);
    for (Index i = 0; i < a.size(); ++i) a(i) = random.normal();
    for (Index i = 0; i < 14; ++i) x[9 * i] = random.normal();
    b = a * x;
  }

  /// The duality gap over the objective.
  double gap(const Eigen::VectorXd& found, double lambda) const {
    const double weight = lambda * (a.transpose() * b).cwiseAbs().maxCoeff();
    const Eigen::VectorXd residual = b - a * found;
    const Eigen::VectorXd dual =
        residual * std::min(1.0, weight / (a.transpose() * residual).cwiseAbs().maxCoeff());
    const double objective = residual.squaredNorm() / 2 + weight * found.lpNorm<1>();
    return 1 - (dual.dot(b) - dual.squaredNorm() / 2) / objective;
  }
};

}  // namespace

TEST_CASE("L1 has converged only at the minimum, however small the weight") {
  const HardProblem p(GENERATE(1U, 2U, 3U));
  const double lambda = GENERATE(1e-2, 1e-4, 1e-6, 1e-9);
  const L1Method method = GENERATE(L1Method::automatic, L1Method::fista);
  CAPTURE(lambda, method);
  const auto [x, stop, iterations, residual] =
      L1({.lambda = lambda, .max_iterations = 100000, .method = method}).solve(p.a, p.b);
  CHECK(stop == StopReason::converged);
  CHECK(p.gap(x, lambda) < 1e-3);
  CHECK(iterations < 20000);
  const Index few = method == L1Method::fista ? 30 : 5;
  const auto hurried =
      L1({.lambda = lambda, .max_iterations = few, .method = method}).solve(p.a, p.b);
  CHECK((hurried.stop == StopReason::max_iterations && hurried.iterations <= few));

  const auto single =
      L1({.lambda = lambda, .max_iterations = 5000, .method = method})
          .solve(Matrix<float>(p.a.cast<float>()), Vector<float>(p.b.cast<float>()));
  if (single.stop == StopReason::converged || lambda >= 1e-6) CHECK(max_error(single.x, x) < 0.02);
}

TEST_CASE("L1 reaches a tight bound that is feasible") {
  const HardProblem p(GENERATE(1U, 2U, 3U));
  const auto found = L1({.residual_bound = 1e-6}).solve(p.a, p.b);
  CHECK(found.stop == StopReason::converged);
  CHECK((p.a * found.x - p.b).norm() <= 1e-6 * p.b.norm());
  CHECK(max_error(found.x, p.x) < 1e-3);
}

TEST_CASE("total variation does not take slow steps for convergence") {
  const Eigen::MatrixXd a = random_image<double>(20, 35) - 0.5;
  Eigen::VectorXd truth = Eigen::VectorXd::Zero(35);
  truth.head(14).setOnes();
  const Eigen::VectorXd b = a * truth;
  const auto solve = [&](double lambda) {
    return TotalVariation({.lambda = lambda, .max_iterations = 30000}).decode(a, b, 5, 7);
  };
  const auto slow = solve(1e-8);
  REQUIRE(max_error(slow.x, truth) > 0.1);
  CHECK(slow.stop == StopReason::max_iterations);
  const auto settled = solve(2e-3);
  CHECK(settled.stop == StopReason::converged);
  CHECK(max_error(settled.x, truth) < 0.02);
}

TEMPLATE_TEST_CASE("L1 converges at its defaults", "", float, double) {
  const Matrix<TestType> a = random_image<TestType>(64, 256, 3) - TestType(0.5);
  Vector<TestType> x = Vector<TestType>::Zero(256);
  x.head(10).setLinSpaced(TestType(-2), TestType(1.5));
  const auto found = L1().solve(a, Vector<TestType>(a * x));
  CHECK(found.warning.empty());
  CHECK(max_error(found.x, x) < 0.01);
  CHECK(L1({.max_iterations = 500, .method = L1Method::fista})
            .solve(a, Vector<TestType>(a * x))
            .warning_code == codes::not_converged);
}

TEST_CASE("OMP says when it ends short of its tolerance") {
  const Problem<double> p;
  const Eigen::VectorXd b = random_image<double>(40, 1, 5);
  const auto code = [&](const OmpOptions& options, Index cols = 90) {
    return Omp(options).solve(Eigen::MatrixXd(p.a.leftCols(cols)), b).warning_code;
  };
  CHECK(code({}) == codes::not_converged);
  CHECK(code({.tolerance = 1e-8}) == codes::not_converged);
  CHECK(code({.atoms = 20, .tolerance = 1e-8}) == codes::not_converged);
  CHECK(code({.tolerance = 1e-8}, 5) == codes::out_of_reach);
  CHECK(code({.atoms = 20}).empty());
  CHECK(code({.atoms = 40, .tolerance = 1e-8}).empty());
}

TEST_CASE("OMP says when the lengths of the columns mislead it") {
  HardProblem p(1);
  CHECK(Omp({.atoms = 5}).solve(p.a, p.b).warning.empty());
  for (Index j = 0; j < 128; ++j) p.a.col(j) *= std::pow(10, double(j % 5));
  CHECK_THAT(std::string(Omp().solve(p.a, p.b).warning), mentions("normalise"));
  CHECK(Omp({.normalise = true}).solve(p.a, p.b).warning_code == codes::not_converged);
  CHECK(Omp({.atoms = 15, .normalise = true}).solve(p.a, p.b).warning.empty());
}
