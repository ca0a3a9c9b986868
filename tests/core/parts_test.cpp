// What the concepts refuse, and which of a part's methods we call.
#include <percept/core/linear_operator.hpp>
#include <percept/models/geometry/orientation.hpp>
#include <percept/models/neural_field.hpp>
#include <percept/models/predictive/priors.hpp>
#include <percept/models/scale_space/channels.hpp>
#include <percept/transforms/dct.hpp>

#include "support/arrays.hpp"
#include "support/catch.hpp"

using namespace percept;
using namespace support;

namespace {

template <class Result, class Parameter>
struct Takes {
  Result smooth(Parameter) const;
  static Result transmit(Parameter, Random&);
};
struct ByValueTemplate {
  template <Real T>
  void smooth(Volume<T>) const;
  void transmit(auto, Random&) const;
};
struct AnyReference {
  void smooth(auto&&) const;
  void transmit(auto&&, Random&) const;
};
struct BothWays {
  void smooth(Volume<float>&) const;
  Volume<float> smooth(const Volume<float>&) const;
};

using Field = Volume<float>;
static_assert(Kernel<Takes<void, Field&>> && Kernel<Takes<Field&, Field&>> &&
              Kernel<Takes<bool, Field&>> && Kernel<AnyReference> && Kernel<BothWays>);
static_assert(!Kernel<Takes<void, Field>> && !Kernel<Takes<Field, Field>> &&
              !Kernel<Takes<Field, const Field&>> && !Kernel<Takes<Field, Field&>> &&
              !Kernel<Takes<void, const Field&>> && !Kernel<ByValueTemplate>);

using Signal = Image<float>;
static_assert(Channel<Takes<void, Signal&>> && Channel<Takes<void, Eigen::Ref<Signal>>> &&
              Channel<AnyReference>);
static_assert(!Channel<Takes<void, Signal>> && !Channel<Takes<Signal, const Signal&>> &&
              !Channel<Takes<Signal, Signal&>> && !Channel<Takes<void, Eigen::ArrayXXf>> &&
              !Channel<ByValueTemplate>);

struct Renamed : GaussianKernel {
  using GaussianKernel::GaussianKernel;
};
struct Halved : GaussianKernel {
  using GaussianKernel::GaussianKernel;
  void smooth(Volume<double>& field) const {
    GaussianKernel::smooth(field);
    field.values() /= 2;
  }
};
static_assert(SumOfGaussiansOf<Renamed, double> && !SumOfGaussiansOf<Halved, double>);

/// A user's difference of Gaussians, which keeps count of its smoothings.
struct MexicanHat {
  int* smoothings;

  static std::vector<GaussianTerm> gaussians() { return {{2, {.sigma = 1}}, {-1, {.sigma = 2}}}; }
  void smooth(Volume<double>& field) const {
    ++*smoothings;
    Volume<double> wide = field;
    GaussianKernel({.sigma = 1}).smooth(field);
    GaussianKernel({.sigma = 2}).smooth(wide);
    field.values() = 2 * field.values() - wide.values();
  }
};
struct PlainHat {
  MexicanHat hat;
  void smooth(Volume<double>& field) const { hat.smooth(field); }
};

struct Silent : Lhe {
  template <KernelOf<double> K>
  Volume<double> drive(const K& /*kernel*/, Volume<double> field) const {
    field.values().setZero();
    return field;
  }
};

template <class Base>
struct Doubled : Base {
  using Base::Base;
  Volume<double> lift(const Image<double>& image) const { return Base::lift(2 * image); }
};

struct Negated : Dct {
  Image<double> analyze(const Image<double>& image) const { return -Dct::analyze(image); }
  Image<double> synthesize(const Image<double>& values) const { return -Dct::synthesize(values); }
};

struct Tripled : BasisOperator<double, Dct> {
  using BasisOperator::BasisOperator;
  Vector<double> apply(const Vector<double>& x) const { return 3 * BasisOperator::apply(x); }
};

struct Steeper : CauchyPrior {
  double gradient(double z) const { return 5 * CauchyPrior::gradient(z); }
};

}  // namespace

TEST_CASE("a kernel's own smooth is called, though it inherits a fast path") {
  const auto a = random_volume<double>({3, 11, 14});
  const auto halves = [&](const auto& interaction) {
    return max_error(2 * interaction.drive(Halved({.sigma = 1.5}), a).values(),
                     interaction.drive(Renamed({.sigma = 1.5}), a).values());
  };
  CHECK(halves(WilsonCowan{}) < 1e-12);
  CHECK(halves(Lhe({Sigmoid::polynomial})) < 1e-10);
  CHECK(halves(Lhe()) < 5 * 0.025 / 4);
}

TEST_CASE("so are those of the other parts") {
  const auto image = random_image<double>(9, 12);
  const CakeOptions cake{.orientations = 3};
  const NeuralFieldOptions one_step{.mean = {.sigma = 0}, .stepping = {.steps = 1}};
  const NeuralField model(Doubled<CakeLift>(cake), GaussianKernel(), Silent(), one_step);
  CHECK(max_error(model(image).percept, 2 * image) < 1e-12);

  const Vector<double> first = Vector<double>::Unit(6, 0);
  CHECK(basis_operator<double>(Negated(), 2, 3).apply(first)[0] == Approx(-1 / std::sqrt(6)));
  CHECK(product<double>(Matrix<double>::Identity(6, 6), Tripled(Dct(), 2, 3)).column(0)[0] ==
        Approx(3 / std::sqrt(6)));
  CHECK(detail::prior_gradients(Steeper(), image)(0) ==
        Approx(5 * CauchyPrior().gradient(image(0))));
  CHECK(max_error(contour_energy(Doubled<GaborLift>(), image).values(),
                  GaborLift().energy(image).values()) > 0.01);
}

TEST_CASE("a user's kernel that lists its Gaussians takes the fast paths, to the same drive") {
  const auto a = random_volume<double>({2, 13, 10});
  int smoothings = 0;
  const MexicanHat hat{&smoothings};
  const auto error = [&](const auto& interaction) {
    smoothings = 0;
    const Volume<double> fused = interaction.drive(hat, a);
    CHECK(smoothings == 0);
    return max_error(fused.values(), interaction.drive(PlainHat{hat}, a).values());
  };
  CHECK(error(WilsonCowan{}) < 1e-12);
  CHECK(error(Lhe({Sigmoid::polynomial})) < 1e-10);
  CHECK(error(Lhe()) < 5 * 0.025 / 4);
}
