// The lasso on a matrix of your own: one signal, a path of lambdas, and many signals at once.
#include <iostream>
#include <percept/solvers/l1.hpp>

using namespace percept;

int main() {
  Random random(1);
  Matrix<double> a(60, 200);
  for (Index i = 0; i < a.size(); ++i) a(i) = random.normal();
  const Vector<double> b = 2 * a.col(7) + a.col(150);

  const Solution<double> one =
      L1({.lambda = 0.5, .absolute = true, .non_negative = true}).solve(a, b);
  std::cout << "weight of column 7: " << one.x[7] << '\n' << "duality gap: " << *one.gap << '\n';

  const Solutions<double> path = L1().path(a, b, {0.9, 0.1, 0.01});
  std::cout << "columns at the largest lambda: " << (path.x.col(0).array() != 0).count() << '\n';

  const Solutions<double> many = L1({.lambda = 0.1}).solve_many(a, a.leftCols(50));
  std::cout << "mean weight of a column in itself: " << many.x.diagonal().mean() << '\n';
  return 0;
}
