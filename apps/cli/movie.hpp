// What `percept run` does with many frames: a movie, or the time course of one image.
#pragma once

#include <percept/io/movie.hpp>
#include <set>

#include "cli/files.hpp"

namespace cli {

class MovieRun {
 public:
  /// The steps and the time course are only for a `model` that runs in time.
  void declare(Parameters& parameters, const Model& model);
  bool wanted() const { return movie_ || time_course_ || steps_; }

  struct Job {
    const Model& model;
    const ImageReader& reader;
    const ImageWriter& writer;
    Texts inputs;  // Files whose frames follow one another.
    const std::optional<Targets>& targets;
  };
  Results run(const Job& job, const Context& context);

 private:
  void play(const Job& job, const Context& context);
  /// Takes the field on to `frame`, or starts it there.
  void carry(const Job& job, const Input& frame, std::unique_ptr<Running>& running);
  void record(const Job& job, const Context& context);
  std::unique_ptr<Running> start(const Job& job, const Input& input);
  /// Writes a frame, and notes its numbers.
  void keep(const Job& job, Outcome seen, const Input& input, const Running* running);
  void warn_once(const Notice& warning);

  bool movie_ = false;
  bool time_course_ = false;
  std::optional<Index> steps_;
  std::optional<double> fps_;
  const Parameters* parameters_ = nullptr;

  std::optional<percept::io::MovieWriter> out_;
  Columns columns_;
  std::set<std::string> said_;
};

}  // namespace cli
