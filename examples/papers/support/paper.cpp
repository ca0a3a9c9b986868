#include "papers/support/paper.hpp"

#include <percept/io/image.hpp>
#include <percept/io/sweep.hpp>

#include "cli/record.hpp"
#include "cli/terminal.hpp"

namespace papers {

namespace io = percept::io;

void Paper::claim(const std::string& claim, const std::string& paper, const std::string& measured,
                  bool reproduced) {
  claims_.add(settings_.back().first + claim, paper, measured,
              reproduced ? "reproduced" : "not reproduced");
}

void Paper::claim(const std::string& claim, const std::string& paper, const std::string& measured,
                  Verdict verdict) {
  if (verdict != Verdict::undecided) {
    this->claim(claim, paper, measured, verdict == Verdict::reproduced);
  } else if (quick) {
    claims_.add(settings_.back().first + claim, paper, measured, "undecided");
  } else {
    this->claim(claim, paper, measured + " (within the spread over seeds)", false);
  }
}

void Paper::built_in(const std::string& claim, const std::string& paper,
                     const std::string& measured, bool holds) {
  this->claim(claim, paper, measured + " (built into the model)", holds);
}

void Paper::finding(const std::string& question, const std::string& measured) {
  findings_.add(settings_.back().first + question, measured);
}

void Paper::begin_setting(const std::string& name) {
  settings_.emplace_back(name + ": ", claims_.rows.size());
}

percept::SweepTable Paper::sweep(const std::string& name, const percept::SweepGrid& grid,
                                 const percept::SweepFunction& function) {
  const percept::Progress bar = cli::progress_bar();
  auto table = percept::sweep(grid, function, {}, [&](const percept::Status& status) {
    return !bar || bar({name, status.done, status.total});
  });
  for (const auto& [cell, row] : table.rows) {
    if (!row.error.empty())
      throw std::runtime_error(concat(name, ", cell ", cell, ": ", row.error));
  }
  tables_.push_back({name + ".csv", io::encode_csv(io::to_table(table))});
  return table;
}

void Paper::save(const io::Path& folder, const std::string& title) {
  std::string summary;
  for (std::size_t i = 0; i < settings_.size(); ++i) {
    const std::size_t first = settings_[i].second;
    const std::size_t end =
        i + 1 < settings_.size() ? settings_[i + 1].second : claims_.rows.size();
    const auto count = [&](std::string_view verdict) {
      return std::count_if(claims_.rows.begin() + std::ptrdiff_t(first),
                           claims_.rows.begin() + std::ptrdiff_t(end),
                           [&](const auto& row) { return row.back() == verdict; });
    };
    summary += concat(i > 0 ? "; " : "", settings_[i].first, count("reproduced"), " of ",
                      end - first, " claims reproduced",
                      quick ? concat(" (quick run, ", count("undecided"), " undecided)") : "");
  }
  io::Report whole(title);
  whole.text(summary +
             ". Each verdict is computed from this run; the claims are listed at the end.");
  whole.append(page).heading("Claims").table(claims_);

  std::vector<io::File> files = tables_;
  if (!findings_.rows.empty()) {
    whole.heading("Beyond the paper").table(findings_);
    files.push_back({"findings.csv", io::encode_csv(findings_)});
  }
  for (const io::File& figure : whole.figures())
    files.push_back({"figures" / figure.path, figure.bytes});
  files.push_back({"claims.csv", io::encode_csv(claims_)});
  files.push_back({"index.html", whole.html()});
  io::write_folder(folder, std::move(files));
  cli::print(summary + "; see " + (folder / "index.html").string() + "\n");
}

int Paper::main(int argc, char** argv, const std::string& name, const std::string& title,
                const std::function<void(Paper&)>& body) {
  Paper paper;
  std::string folder;
  catalogue::Parameters parameters;
  parameters.add("out", folder, "Folder for index.html, claims.csv and the figures", "DIR")
      .required = true;
  parameters.add("quick", paper.quick, "Fewer seeds and coarser grids");
  const auto action = [&] {
    io::require_writable_folder(folder);
    paper.tables_.push_back(
        {"run.json", cli::Record{"command", name, {argv, argv + argc}, {&parameters}}.json()});
    body(paper);
    paper.save(folder, title);
  };
  return cli::run_program({name, title, {&parameters}, action}, argc, argv);
}

std::string fixed(double value, int decimals) {
  std::array<char, 64> text{};
  std::snprintf(text.data(), text.size(), "%.*f", decimals, value);
  return text.data();
}

std::string fixed(const std::vector<double>& values, int decimals) {
  catalogue::Texts parts;
  for (const double value : values) parts.push_back(fixed(value, decimals));
  return catalogue::join(parts, ", ");
}

std::string spread(const Samples& values, int decimals) {
  return fixed(values.mean(), decimals) + " ± " + fixed(margin(values), decimals);
}

Samples samples(const percept::SweepTable& table, const std::string& measure,
                const percept::Measures& where) {
  const std::vector<double> values = table.values(measure, where);
  return Samples::Map(values.data(), std::ssize(values));
}

percept::Image<double> photograph(const std::string& name) {
  return io::read_image<double>(io::Path(PERCEPT_DATA_DIR) / (name + ".png"));
}

bool falling(const std::vector<double>& values) {
  return std::adjacent_find(values.begin(), values.end(), std::less_equal<>()) == values.end();
}

bool rising(const std::vector<double>& values) { return falling({values.rbegin(), values.rend()}); }

}  // namespace papers
