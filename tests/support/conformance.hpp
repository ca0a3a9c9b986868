// The one suite that every model, transform and solver goes through.
#pragma once

#include <future>
#include <percept/core/parallel.hpp>
#include <percept/core/progress.hpp>

#include "support/arrays.hpp"
#include "support/catch.hpp"

namespace support {

using Picture = Image<float>;

/// Builds a component, runs it on an image, drops it, and returns an array.
struct Subject {
  std::string name;
  std::function<Picture(const Picture&)> run;
  double isotropy = -1;  ///< How far transposing may change the result; negative if it may freely.
  /// A part of the message with which it may refuse an unusual but finite image.
  std::string excuse = "no excuse";
  Picture typical = random_image<float>(37, 50);
};

inline void check_inputs(const Subject& subject) {
  for (const auto& [rows, cols] :
       {std::pair{1, 1}, {1, 29}, {29, 1}, {2, 2}, {15, 9}, {31, 37}, {4, 131}}) {
    for (const Picture& image :
         {random_image<float>(rows, cols), Picture(Picture::Zero(rows, cols)),
          Picture(Picture::Constant(rows, cols, 0.7F))}) {
      CAPTURE(rows, cols, image(0, 0));
      Picture result;
      try {
        result = subject.run(image);
      } catch (const percept::InvalidArgument& error) {
        CHECK_THAT(error.what(), mentions(subject.excuse));
        continue;
      }
      CHECK((result.size() >= image.size() && result.isFinite().all()));
    }
  }
  CHECK_THROWS_AS(subject.run(Picture()), percept::InvalidArgument);
  for (const float poison : {NAN, INFINITY, -INFINITY}) {
    Picture image = subject.typical;
    image(image.rows() - 1, 3) = poison;
    CHECK_THROWS_WITH(subject.run(image), mentions("finite"));
  }
  if (subject.isotropy >= 0) {
    const Picture result = subject.run(subject.typical);
    CHECK(max_error(subject.run(subject.typical.transpose()).transpose(), result) <=
          subject.isotropy * result.abs().maxCoeff());
  }
}

inline void check_threads(const Subject& subject) {
  // Large enough that every parallel loop has several tasks.
  const Picture large = subject.typical.replicate(2, 8);
  percept::set_threads(1);
  const Picture serial = subject.run(subject.typical);
  const Picture large_serial = subject.run(large);
  percept::set_threads(3);
  CHECK(max_error(subject.run(large), large_serial) == 0);
  std::array<Picture, 8> results;
  std::vector<std::future<void>> threads;
  threads.reserve(results.size());
  for (Picture& result : results)
    threads.push_back(
        std::async(std::launch::async, [&] { result = subject.run(subject.typical); }));
  for (std::future<void>& thread : threads) thread.get();
  for (const Picture& result : results) CHECK(max_error(result, serial) == 0);
}

/// `run` is generic, and takes any Eigen expression.
template <std::invocable<const Picture&> Run>
void conform(Subject subject, Run run) {
  subject.run = run;
  CAPTURE(subject.name);
  check_inputs(subject);
  check_threads(subject);
  const Picture& image = subject.typical;
  const Picture expected = run(image);
  const percept::Matrix<float> column_major = image.replicate(2, 2);
  CHECK(max_error(Picture(run(column_major.bottomRightCorner(image.rows(), image.cols()))),
                  expected) == 0);
  CHECK(max_error(Picture(run(1 * image)), expected) == 0);
}

/// The same for the Model that `make` builds, and that it can be cancelled.
template <std::invocable Make>
void conform_model(const Subject& subject, Make make) {
  conform(subject, [=](const auto& image) -> Picture { return make()(image).percept; });
  CAPTURE(subject.name);
  CHECK_THROWS_AS(make()(subject.typical, [](const percept::Status&) { return false; }),
                  percept::Cancelled);
}

/// Checks that each option matters, and that a bad value is refused by name.
template <std::copyable Options>
struct OptionSuite {
  Options base;
  std::function<Picture(const Options&)> run;

  void changes(const std::string& name, const std::function<void(Options&)>& edit) const {
    Options options = base;
    edit(options);
    CAPTURE(name);
    CHECK(max_error(run(options), run(base)) > 1e-7);
  }

  void refuses(const std::string& name, const std::function<void(Options&)>& edit) const {
    Options options = base;
    edit(options);
    CHECK_THROWS_WITH(run(options), mentions(name.substr(name.rfind('.') + 1)));
  }
};

}  // namespace support

#define CHANGES(suite, field, ...) (suite).changes(#field, [](auto& o) { o.field = __VA_ARGS__; })
#define OPTION(suite, field, other, bad) \
  CHANGES(suite, field, other);          \
  (suite).refuses(#field, [](auto& o) { o.field = (bad); })
