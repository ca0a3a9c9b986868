// What the paper programs share: `PAPER --out DIR [--quick]`, the page and claims.csv.
#pragma once

#include <percept/analysis/sweep.hpp>
#include <percept/io/report.hpp>

namespace papers {

using percept::strings::concat;

class Paper {
 public:
  bool quick = false;
  percept::io::Report page{""};

  /// Records what the paper says, what this run measured, and whether that bears it out.
  void claim(const std::string& claim, const std::string& paper, const std::string& measured,
             bool reproduced);

  /// Runs a grid on all cores, and keeps its table as `name`.csv.
  percept::SweepTable sweep(const std::string& name, const percept::SweepGrid& grid,
                            const percept::SweepFunction& function);

  /// A program whose `body` fills in the page and the claims.
  static int main(int argc, char** argv, const std::string& name, const std::string& title,
                  const std::function<void(Paper&)>& body);

 private:
  void save(const percept::io::Path& folder, const std::string& title);

  percept::io::Table claims_{{"claim", "paper", "measured", "verdict"}};
  std::vector<percept::io::File> tables_;
};

/// `value` with this many decimals.
std::string fixed(double value, int decimals = 3);
/// The same for several, parted by commas.
std::string fixed(const std::vector<double>& values, int decimals = 3);

/// One of the photographs in examples/data.
percept::Image<double> photograph(const std::string& name);

/// Whether each value is below the one before it.
bool falling(const std::vector<double>& values);
bool rising(const std::vector<double>& values);

}  // namespace papers
