// Working sets, batches and paths, against brute force and the duality gap.
#include <Eigen/Cholesky>
#include <percept/solvers/l1.hpp>
#include <percept/solvers/omp.hpp>
#include <percept/solvers/total_variation.hpp>

#include "support/arrays.hpp"
#include "support/catch.hpp"

using namespace percept;
using namespace support;

namespace {

using Dense = Matrix<double>;
using Column = Vector<double>;

Dense centred(Index rows, Index cols, std::uint64_t seed) {
  return random_image<double>(rows, cols, seed) - 0.5;
}

/// Each column leans on the one before.
Dense correlated(Index rows, Index cols, double lean) {
  Dense a = centred(rows, cols, 1);
  for (Index j = 1; j < cols; ++j) a.col(j) += lean * a.col(j - 1);
  return a;
}

double lasso_objective(const Dense& a, const Column& b, const Column& penalties, const Column& x) {
  return (a * x - b).squaredNorm() / 2 + penalties.dot(x.cwiseAbs());
}

/// The least objective over every pattern of signs.
double least_by_force(const Dense& a, const Column& b, const Column& penalties, bool non_negative) {
  double least = b.squaredNorm() / 2;
  for (int pattern = 0; pattern < int(std::pow(3, a.cols())); ++pattern) {
    Column signs(a.cols());
    for (int j = 0, rest = pattern; j < a.cols(); ++j, rest /= 3) signs[j] = rest % 3 - 1;
    const Dense part = a * signs.cwiseAbs().asDiagonal();
    Dense gram = part.transpose() * part;
    gram.diagonal().array() += 1 - signs.array().abs();
    const Column x = gram.llt().solve(Column(part.transpose() * b - signs.cwiseProduct(penalties)));
    const double objective = lasso_objective(a, b, penalties, x);
    if (objective < least && !(non_negative && x.minCoeff() < 0)) least = objective;
  }
  return least;
}

double relative_gap(const Dense& a, const Column& b, const Column& x, double lambda) {
  const double weight = lambda * (a.transpose() * b).cwiseAbs().maxCoeff();
  Column dual = b - a * x;
  dual *= std::min(1.0, weight / (a.transpose() * dual).cwiseAbs().maxCoeff());
  return 1 - (dual.dot(b) - dual.squaredNorm() / 2) /
                 lasso_objective(a, b, Column::Constant(x.size(), weight), x);
}

/// A user's operator, which counts its products.
struct Counting {
  Dense a;
  mutable Index products = 0;

  Index rows() const { return a.rows(); }
  Index cols() const { return a.cols(); }
  Column apply(const Column& x) const { return ++products, a * x; }
  Column adjoint(const Column& y) const { return ++products, a.transpose() * y; }
};

struct WithColumns : Counting {
  Column column(Index j) const { return a.col(j); }
};

struct WithEntries : Counting {
  const Dense& entries() const { return a; }
};

struct WithSums : Counting {
  double largest_entry() const { return a.cwiseAbs().maxCoeff(); }
  Column absolute_row_sums() const { return a.cwiseAbs().rowwise().sum(); }
  Column absolute_col_sums() const { return a.cwiseAbs().colwise().sum(); }
};

/// It must not inherit the shortcuts of `Base`.
template <class Base>
struct TwiceOver : Base {
  Column apply(const Column& x) const { return 2 * Base::apply(x); }
  Column adjoint(const Column& y) const { return 2 * Base::adjoint(y); }
};

}  // namespace

TEST_CASE("every way to the lasso finds the minimum of brute force, in degenerate cases too") {
  for (std::uint64_t seed = 0; seed < 96; ++seed) {
    const Index rows = std::array{1, 2, 3, 9}[seed % 4];
    Dense a = centred(rows, 5, seed);
    Column b = centred(rows, 1, seed + 100);
    if (seed / 4 % 2 == 1) {  // Whole numbers give ties.
      a = (3 * a).array().round();
      b = (5 * b).array().round();
    }
    if (seed / 8 % 3 > 0) a.col(1) = -a.col(0);
    if (seed / 8 % 3 > 0) a.col(4) = (a.col(2) + a.col(3)) / 2;
    if (seed / 8 % 3 > 1) a.col(2).setZero();
    L1Options options{.lambda = std::array{0.2, 0.01, 1e-5, 0.0, 0.05}[seed % 5],
                      .weights = Column::Ones(5),
                      .absolute = true,
                      .non_negative = seed / 24 % 2 == 1};
    if (seed >= 48) options.weights << 1, 2, 0, 1, 0.5;
    const Column penalties = options.lambda * options.weights;
    const double least = least_by_force(a, b, penalties, options.non_negative);
    CAPTURE(seed, least);
    const auto check = [&](const Column& x, StopReason stop, double room = 1e-6) {
      CHECK(lasso_objective(a, b, penalties, x) == Approx(least).epsilon(room).margin(1e-5 * room));
      CHECK((stop == StopReason::converged && (!options.non_negative || x.minCoeff() >= 0)));
    };
    const L1 solver(options);
    const Column guess = 3 * centred(5, 1, seed + 200);
    for (const auto& found : {solver.solve(a, b), solver.solve_from(guess, a, b)})
      check(found.x, found.stop);
    const Dense twice = b.replicate(1, 2);
    for (const auto& found :
         {solver.solve_many(a, twice), solver.solve_many_from(guess.replicate(1, 2), a, twice),
          solver.path(a, b, {0.5, options.lambda, 0.3})})
      check(found.x.col(1), found.stops[1]);
    const auto free = solver.solve(Counting{a}, b);
    check(free.x, free.stop, 1e-3);
  }
}

TEMPLATE_TEST_CASE("a dense lasso meets its gap in either order, and reports it", "", float,
                   double) {
  using T = TestType;
  const auto [rows, cols, lean] =
      GENERATE(table<Index, Index, double>({{61, 333, 0}, {70, 150, 0.95}, {203, 37, 0.6}}));
  const double lambda = GENERATE(0.1, 1e-3);
  CAPTURE(rows, cols, lambda);
  Dense lengthened = correlated(rows, cols, lean);
  for (Index j = 0; j < cols; ++j) lengthened.col(j) *= std::pow(3, j % 3);
  const Matrix<T> a = lengthened.template cast<T>();
  const Vector<T> b = centred(rows, 1, 2).template cast<T>();
  const L1 solver({.lambda = lambda});
  const auto gap_of = [&](const Solution<T>& found) {
    return relative_gap(a.template cast<double>(), b.template cast<double>(),
                        found.x.template cast<double>(), lambda);
  };
  for (const Solution<T>& found : {solver.solve(a, b), solver.solve(Image<T>(a), b)}) {
    CHECK(found.stop == StopReason::converged);
    CHECK(*found.gap <= 1e-6);
    CHECK(gap_of(found) <= tolerance<T>(1e-6 / lambda, 1e-6));  // Float rounds x.
    CHECK(found.residual == Approx((a * found.x - b).norm() / b.norm()).epsilon(1e-3));
  }
  for (const L1Method method : {L1Method::fista, L1Method::working_sets}) {
    const auto early = L1({.lambda = lambda, .max_iterations = 3, .method = method}).solve(a, b);
    CHECK((early.stop == StopReason::max_iterations && early.iterations == 3));
    CHECK(*early.gap == Approx(gap_of(early)).epsilon(1e-3));
  }
}

TEST_CASE("columns that 16 bits cannot tell apart, or float cannot hold, are chosen rightly") {
  const double scale = GENERATE(1.0, 1e-60, 1e60);
  Dense a = centred(33, 1, 1).replicate(1, 50);
  for (Index j = 0; j < 50; ++j) a.col(j) *= scale * (1 + 1e-5 * double(j * 7 % 50));
  const Column b = centred(33, 1, 1);
  CHECK(Omp().solve(Image<double>(a), b).x[7] * scale == Approx(1 / (1 + 49e-5)));
  CHECK(L1({.lambda = 0.5}).solve(a, b).x[7] * scale == Approx(0.5 / (1 + 49e-5)));
  CHECK_THROWS_WITH(L1().solve(Dense(a * 1e200), b), mentions("longest column"));
}

TEST_CASE("OMP's guesses on a large matrix change none of its choices") {
  const Dense a = correlated(131, 2100, 0.9);
  const Column b = centred(131, 1, 3);
  const Omp solver({.atoms = 50, .normalise = GENERATE(false, true)});
  const Column plain = solver.solve(WithColumns{{a}}, b).x;
  CHECK(max_error(solver.solve(a, b).x, plain) < 1e-10);
  CHECK(max_error(solver.solve(Image<double>(a), b).x, plain) < 1e-10);
  CHECK(solver.solve(a, Column(a.col(5) - a.col(900))).residual < 1e-10);
}

TEST_CASE("a batch gives what each signal gives alone, on any number of threads") {
  Dense a = correlated(23, 45, 0.5);
  a.col(7).setZero();
  Dense signals = centred(23, GENERATE(1, 53), 4);
  signals.col(0) = 2 * a.col(3) - a.col(30);
  if (signals.cols() > 1) signals.col(1).setZero();
  const auto check = [&](const auto& solver, const auto& op, double room) {
    const int before = threads();
    set_threads(3);
    const Solutions<double> all = solver.solve_many(op, signals);
    set_threads(1);
    CHECK(solver.solve_many(op, signals).x == all.x);
    set_threads(before);
    for (std::size_t k = 0; k < all.stops.size(); ++k) {
      const auto alone = solver.solve(a, signals.col(Index(k)));
      CHECK(max_error(all.x.col(Index(k)), alone.x) < room);
      CHECK(all.residuals[k] == Approx(alone.residual).margin(room));
      CHECK(all.stops[k] == alone.stop);
    }
    CHECK_THROWS_WITH(solver.solve_many(op, a.topRows(5)), mentions("rows of b"));
  };
  check(Omp({.atoms = 6}), a, 1e-10);
  check(Omp({.atoms = 23, .normalise = true}), Counting{a}, 1e-8);
  check(L1({.lambda = 0.05}), a, 1e-5);
  check(L1({.lambda = 0.05, .non_negative = true}), WithColumns{{a}}, 1e-5);
  CHECK(L1({.max_iterations = 1}).solve_many(a, signals).warning_code == codes::not_converged);
}

TEST_CASE("a path keeps the order of its lambdas, and costs less than its points alone") {
  const Dense a = correlated(40, 120, 0.6);
  const Column b = centred(40, 1, 2);
  std::vector<double> lambdas(30);
  for (std::size_t k = 0; k < 30; ++k) lambdas[k] = 1e-3 * std::pow(1.28, k);
  const Solutions<double> path = L1().path(a, b, lambdas);
  Index saved = 0;
  for (std::size_t k = 0; k < 30; ++k) {
    CHECK(relative_gap(a, b, path.x.col(Index(k)), lambdas[k]) <= 1e-6);
    saved += L1({.lambda = lambdas[k]}).solve(a, b).iterations - path.iterations[k];
  }
  CHECK(saved > 0);
  CHECK(path.x.col(29).isZero(0));
  CHECK_THROWS_WITH(L1().path(a, b, {0.1, -1}), mentions("lambda"));
}

TEST_CASE("a user's operator gets each fast path by what it offers") {
  const Dense a = correlated(40, 90, 0.6);
  const Column b = centred(40, 1, 2);
  const L1 solver({.lambda = 0.01});
  const Column x = solver.solve(a, b).x;
  const WithEntries entries{{a}};
  CHECK(solver.solve(entries, b).x == x);
  CHECK(Omp().solve(entries, b).x == Omp().solve(a, b).x);
  CHECK(entries.products == 0);
  const WithColumns columns{{a}};
  CHECK(max_error(solver.solve(columns, b).x, x) < 1e-5);
  CHECK(columns.products < 30);
  CHECK(max_error(2 * solver.solve(TwiceOver<WithEntries>{entries}, b).x, x) < 1e-3);

  const TotalVariation tv({.max_iterations = 20});
  const Column sparse = tv.decode(SparseMatrix<double>(a.sparseView()), b, 9, 10).x;
  CHECK(max_error(tv.decode(WithSums{{a}}, b, 9, 10).x, sparse) < 1e-10);
  CHECK(tv.decode(TwiceOver<WithSums>{{{a}}}, b, 9, 10).x ==
        tv.decode(Counting{2 * a}, b, 9, 10).x);
}

TEST_CASE("FISTA hands a hard problem over to working sets") {
  const Counting op{correlated(30, 80, 0.99)};
  const Column b = centred(30, 1, 2);
  CHECK(L1({.lambda = 1e-5, .max_iterations = 1500, .method = L1Method::fista}).solve(op, b).stop ==
        StopReason::max_iterations);
  CHECK(relative_gap(op.a, b, L1({.lambda = 1e-5, .max_iterations = 1500}).solve(op, b).x, 1e-5) <=
        1e-6);
}
