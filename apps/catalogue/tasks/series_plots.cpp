#include "catalogue/tasks/series_plots.hpp"

#include <percept/analysis/judge.hpp>

namespace catalogue {

void SeriesPlots::add(const std::string& model, const percept::Vector<double>& effects,
                      const std::vector<percept::Trial<float>>& trials) {
  for (std::size_t n = 0;
       const percept::Correlation& series : percept::correlations(effects, trials)) {
    std::vector<std::size_t> members;
    for (std::size_t i = 0; i < trials.size(); ++i) {
      if (trials[i].series == series.series) members.push_back(i);
    }
    const bool placed = std::ranges::none_of(
        members, [&](std::size_t i) { return trials[i].point.variable.empty(); });
    if (placed)
      std::ranges::stable_sort(members, {}, [&](std::size_t i) { return trials[i].point.x; });
    percept::io::Series people{"people", {}, {}, percept::io::Mark::dots};
    for (const std::size_t i : members) {
      people.x.push_back(placed ? trials[i].point.x : double(people.y.size()));
      people.y.push_back(trials[i].expected);
      people.error.push_back(std::max(trials[i].point.error, trials[i].sem));
    }
    if (n == plots_.size()) {
      plots_.push_back({"Series: " + series.series,
                        placed ? trials[members[0]].point.variable : "trial, in order",
                        "effect; models scaled to people's RMS",
                        {people}});
    }
    const percept::Vector<double> own = percept::Vector<double>::NullaryExpr(
        std::ssize(members),
        [&](percept::Index k) { return effects[percept::Index(members[std::size_t(k)])]; });
    const percept::Vector<double> scaled =
        own.normalized() *
        percept::Vector<double>::Map(people.y.data(), std::ssize(members)).norm();
    plots_[n++].series.push_back({model, people.x, percept::io::to_vector(scaled)});
  }
}

void SeriesPlots::show(percept::io::Report& page) const {
  for (const percept::io::Plot& plot : plots_) page.plot(plot);
}

}  // namespace catalogue
