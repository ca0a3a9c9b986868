#include <atomic>
#include <percept/core/parallel.hpp>
#include <percept/core/random.hpp>
#include <percept/core/volume.hpp>
#include <percept/fast/simd.hpp>

#include "support/arrays.hpp"
#include "support/catch.hpp"

using namespace percept;
using namespace support;

TEST_CASE("seed 0 gives the published SplitMix64 sequence") {
  Random random(0);
  CHECK(random.bits() == 0xE220A8397B1DCDAF);
  CHECK(random.bits() == 0x6E789E6AA1B965F4);
  CHECK(Random(1, 2).bits() != Random(2, 1).bits());
  CHECK(Random(1, 2).bits() != Random(1, 3).bits());
}

TEST_CASE("the distributions have the right moments") {
  Random random(7);
  const auto draw = [](auto next) { return Eigen::ArrayXd::NullaryExpr(100000, next).eval(); };
  const auto normal = draw([&] { return random.normal(); });
  CHECK(normal.mean() == Approx(0).margin(0.015));
  CHECK(normal.square().mean() == Approx(1).margin(0.02));
  CHECK(normal.square().square().mean() == Approx(3).margin(0.15));
  const auto die = draw([&] { return double(random.below(6)); });
  CHECK(die.minCoeff() == 0);
  CHECK(die.maxCoeff() == 5);
  CHECK(die.mean() == Approx(2.5).margin(0.025));
  CHECK(draw([&] { return random.uniform(2, 4); }).mean() == Approx(3).margin(0.01));
}

TEST_CASE("nested parallel loops run every task once") {
  set_threads(GENERATE(1, 2, 5));
  Mask visits = Mask::Zero(40, 30);
  parallel_for(40, [&](Index i) { parallel_for(30, [&](Index j) { ++visits(i, j); }); });
  CHECK((visits == 1).all());
}

TEST_CASE("the earliest exception of a parallel loop reaches the caller") {
  set_threads(GENERATE(1, 4));
  const auto body = [](Index i) {
    if (i >= 17) throw std::runtime_error(std::to_string(i));
  };
  CHECK_THROWS_WITH(parallel_for(1000, body), "17");
  CHECK_THROWS_WITH(set_threads(0), mentions("threads is 0"));
}

TEST_CASE("a stop signal ends a loop, and the loops inside it") {
  std::atomic<int> done = 0;
  const detail::StopSignal signal = [&] { return done >= 10; };
  detail::stop_signal() = &signal;
  CHECK_THROWS_AS(parallel_for(2, [&](Index) { parallel_for(1000, [&](Index) { ++done; }); }),
                  Cancelled);
  detail::stop_signal() = nullptr;
  CHECK(done <= 11);
  parallel_for(1000, [&](Index) { ++done; });
  CHECK(done >= 1010);
}

TEST_CASE("a volume's views agree") {
  const auto volume = random_volume<float>({3, 4, 5});
  CHECK(volume(2, 1, 3) == volume.plane(2)(1, 3));
  CHECK(volume(2, 1, 3) == volume.values()(2, 8));
  CHECK(Volume(volume.plane(1).transpose())(0, 4, 2) == volume(1, 2, 4));
  CHECK_THROWS_WITH(Volume<float>(Shape{0, 1, 1}), mentions("channels is 0"));
}

TEMPLATE_TEST_CASE("packets are added up, and spread out, in the order of their lanes", "", float,
                   double) {
  using namespace detail::simd;
  constexpr Index count = lanes<TestType>;
  const auto square = random_image<TestType>(count, count);
  const auto sums =
      totals<TestType>([&](Index i) { return ploadu<Packet<TestType>>(&square(i, 0)); });
  const Index slot = GENERATE(0, 3);
  auto found = random_image<TestType>(count, 4);
  Image<TestType> expected = found;
  for (Index i = 0; i < count; ++i) expected(i, slot) = square.row(i).sum();
  store_every_fourth(found.data(), slot, sums);
  CHECK(max_error(found, expected) < 1e-5);
}

TEST_CASE("checks name the place and the fix") {
  Image<float> image = Image<float>::Constant(3, 40, 200);
  CHECK_THROWS_WITH(detail::require_grey_levels(image),
                    mentions("divide by 200") && !mentions("255"));
  image(0, 0) = 255;
  CHECK_THROWS_WITH(detail::require_grey_levels(image), mentions("divide by 255"));
  image(2, 33) = GENERATE(NAN, INFINITY);
  CHECK_THROWS_WITH(detail::checked_image(image), mentions("row 2, column 33"));
  CHECK_THROWS_WITH(detail::checked_image(Image<float>()), mentions("empty"));
}

TEST_CASE("numbers parse alike with and without a floating-point from_chars") {
  const auto [text, value] =
      GENERATE(table<std::string, std::optional<double>>({{"0.1", 0.1},
                                                          {"-.5e1", -5},
                                                          {"7.", 7},
                                                          {"1E-2", 0.01},
                                                          {"12.5e+1", 125},
                                                          {"5e-324", 5e-324},
                                                          {"-inf", -HUGE_VAL},
                                                          {"0.30000000000000004", 0.1 + 0.2},
                                                          {"", {}},
                                                          {".", {}},
                                                          {"1e", {}},
                                                          {" 1", {}},
                                                          {"1 ", {}},
                                                          {"1,5", {}},
                                                          {"0x10", {}},
                                                          {"--1", {}},
                                                          {"1e+-2", {}},
                                                          {"1e999", {}},
                                                          {"1e-999", {}},
                                                          {"infant", {}}}));
  CAPTURE(text);
  CHECK(detail::parse_real_by_strtod(text) == value);
  CHECK(strings::parse_number<double>(text) == value);
}
