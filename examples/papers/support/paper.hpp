// What the paper programs share: `PAPER --out DIR [--quick]`, the page and claims.csv.
#pragma once

#include <percept/analysis/sweep.hpp>
#include <percept/io/report.hpp>

#include "papers/support/verdict.hpp"

namespace papers {

using percept::strings::concat;

class Paper {
 public:
  bool quick = false;
  percept::io::Report page{""};

  /// Records what the paper says, what this run measured, and whether that bears it out.
  void claim(const std::string& claim, const std::string& paper, const std::string& measured,
             bool reproduced);
  /// The same over seeds. What a full run leaves undecided is not reproduced.
  void claim(const std::string& claim, const std::string& paper, const std::string& measured,
             Verdict verdict);
  /// A claim that follows from how the model is put together, and so is no evidence for it.
  void built_in(const std::string& claim, const std::string& paper, const std::string& measured,
                bool holds);
  /// Records a result of ours, on which the paper says nothing.
  void finding(const std::string& question, const std::string& measured);

  /// The claims and findings that follow are under `name`, which stands before each of them. The
  /// summary counts them apart.
  void begin_setting(const std::string& name);

  /// Runs a grid on all cores, and keeps its table as `name`.csv.
  percept::SweepTable sweep(const std::string& name, const percept::SweepGrid& grid,
                            const percept::SweepFunction& function);

  /// A program whose `body` fills in the page and the claims.
  static int main(int argc, char** argv, const std::string& name, const std::string& title,
                  const std::function<void(Paper&)>& body);

 private:
  void save(const percept::io::Path& folder, const std::string& title);

  percept::io::Table claims_{{"claim", "paper", "measured", "verdict"}};
  percept::io::Table findings_{{"question", "measured"}};
  std::vector<percept::io::File> tables_;
  /// Each setting's prefix, and the row of its first claim.
  std::vector<std::pair<std::string, std::size_t>> settings_{{"", 0}};
};

/// `value` with this many decimals.
std::string fixed(double value, int decimals = 3);
/// The same for several, parted by commas.
std::string fixed(const std::vector<double>& values, int decimals = 3);

/// The mean and its margin().
std::string spread(const Samples& values, int decimals = 3);

/// `measure` in the cells that have the values in `where`.
Samples samples(const percept::SweepTable& table, const std::string& measure,
                const percept::Measures& where = {});

/// One of the photographs in examples/data.
percept::Image<double> photograph(const std::string& name);

/// Whether each value is below the one before it.
bool falling(const std::vector<double>& values);
bool rising(const std::vector<double>& values);

}  // namespace papers
