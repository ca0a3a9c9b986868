#include "cli/movie.hpp"

#include <chrono>
#include <percept/solvers/time_stepping.hpp>

namespace cli {

using percept::InvalidArgument;

namespace {

void refuse_video(const std::string& path) {
  for (const char* const video : {".mp4", ".avi", ".mov", ".mkv", ".webm"}) {
    if (path.ends_with(video))
      throw percept::io::FileError(
          path, "a video is not read; write its frames to a folder: ffmpeg -i VIDEO frames/%d.png");
  }
}

}  // namespace

void MovieRun::declare(Parameters& parameters, const Model& model) {
  parameters_ = &parameters;
  parameters.add("movie", movie_,
                 concat("Run every frame of a stack, an animation or a folder",
                        model.runs_in_time() ? ", carrying the field on" : "",
                        ", and write them to one .gif, .png, .tif, .npy or .mat"));
  if (model.runs_in_time()) {
    parameters.add("time-course", time_course_, "Write the percept of one image as it develops");
    parameters.add("steps-per-frame", steps_,
                   "For a movie, which it implies; by default, until the field stops. For a time "
                   "course, by default 1");
  }
  parameters.add("fps", fps_, "Frames a second, in a .gif or .png of many frames; by default 10")
      .idle_unless([this] { return wanted(); }, "without --movie");
}

Results MovieRun::run(const Job& job, const Context& context) {
  if (movie_ && time_course_)
    throw InvalidArgument("--time-course follows one image, so it cannot go with --movie");
  if (steps_) percept::detail::require_at_least("--steps-per-frame", *steps_, 1);
  if (!time_course_ && parameters_->given("frame"))
    throw InvalidArgument("--frame picks one image, so it cannot go with a movie");
  if (parameters_->given("mat-version"))
    throw InvalidArgument("--mat-version is for one image; frames are written as version 5");
  for (const Parameter& parameter : job.model.parameters.all()) {
    if (parameter.written && parameter.given())
      throw InvalidArgument(parameter.flag() + " is for one image, so it cannot go with a movie");
  }
  job.model.parameters.check();
  percept::io::MovieOptions options{.depth = job.writer.depth(), .linear = job.writer.linear()};
  options.fps = fps_.value_or(options.fps);
  out_.emplace(job.writer.path(), options);
  if (fps_ && !out_->is_animation())
    warn({codes::no_effect, "--fps has no effect: only GIF and PNG have one"});
  if (parameters_->given("depth") && !job.writer.path().ends_with("png"))
    warn({codes::no_effect, "--depth has no effect: of the formats for frames, only PNG has one"});

  const auto begun = std::chrono::steady_clock::now();
  time_course_ ? record(job, context) : play(job, context);
  out_->finish();
  Results results{{"frames", columns_.rows()}};
  results.insert(results.end(), columns_.results().begin(), columns_.results().end());
  results.emplace_back(
      "seconds", std::chrono::duration<double>(std::chrono::steady_clock::now() - begun).count());
  return results;
}

std::unique_ptr<Running> MovieRun::start(const Job& job, const Input& input) {
  std::unique_ptr<Running> running = job.model.start(input);
  for (const Notice& warning : running->warnings) {
    if (warning.code != codes::short_step || time_course_ || !steps_) warn(warning);
  }
  return running;
}

void MovieRun::play(const Job& job, const Context& context) {
  if (steps_ && job.model.parameters.given("steps"))
    warn({codes::no_effect, "--steps has no effect with --steps-per-frame"});
  std::unique_ptr<Running> running;
  percept::Pixel size;
  const auto files = std::ssize(job.inputs);
  for (Index i = 0; i < files; ++i) {
    const std::string& path = job.inputs[std::size_t(i)];
    refuse_video(path);
    if (files > 1) percept::report(context.progress, {"files", i, files});
    const auto use = [&](const Input& frame) {
      const Index number = columns_.rows();
      if (number == 0) size = {frame.grey.rows(), frame.grey.cols()};
      percept::detail::require_same_size(concat(path, ": frame ", number),
                                         {frame.grey.rows(), frame.grey.cols()}, size);
      if (job.model.runs_in_time()) {
        carry(job, frame, running);
      } else {
        const Targets* const targets = job.targets ? &*job.targets : nullptr;
        keep(job, run_with(job.model, frame, targets, {context.seed + std::uint64_t(number)}),
             frame, nullptr);
      }
    };
    job.reader.for_each_frame(path, job.model.colours(), use,
                              files > 1 ? percept::Progress() : context.progress);
  }
}

void MovieRun::carry(const Job& job, const Input& frame, std::unique_ptr<Running>& running) {
  if (!running) running = start(job, frame);
  running->show(frame);
  for (const Notice& warning : running->advance(steps_, {})) warn_once(warning);
  keep(job, running->outcome(), frame, running.get());
}

void MovieRun::record(const Job& job, const Context& context) {
  const Input input = job.reader.input({job.inputs[0]});
  const std::unique_ptr<Running> running = start(job, input);
  const auto total = Index(as_number(job.model.parameters.find("steps")->get())
                               .value_or(percept::SteppingOptions().max_steps));
  for (Index step = 0;; ++step) {
    const bool last = running->state().stopped;
    if (last || step % steps_.value_or(1) == 0) {
      Outcome seen = running->outcome();
      if (!last) seen.warnings.clear();  // They are about where it stopped.
      keep(job, std::move(seen), input, running.get());
    }
    if (last) return;
    percept::report(context.progress, {"stepping", step, total});
    running->advance(1, {});
  }
}

void MovieRun::keep(const Job& job, Outcome seen, const Input& input, const Running* running) {
  for (const Notice& warning : seen.warnings) warn_once(warning);
  if (running != nullptr) seen.results.emplace_back("time", running->state().time);
  if (job.targets) {
    for (auto& mean : job.targets->report(seen, input, warn))
      seen.results.push_back(std::move(mean));
  }
  if (out_->is_animation() && seen.colour.empty()) develop(seen, job.model, input);
  if (out_->is_animation() && !seen.luminance) {
    warn_once({"stretched",
               "this model's output is not in grey levels, so each frame is stretched "
               "by itself; a .npy, .tif or .mat keeps the values"});
  } else if (out_->is_animation()) {
    if (const auto clipped = clipping(seen.percept, job.writer.path(), input.units))
      warn_once(*clipped);
  }
  if (!seen.colour.empty()) {
    out_->add(seen.colour);
  } else {
    out_->add(seen.percept,
              seen.luminance ? percept::io::Range{} : percept::io::full_range(seen.percept));
  }
  columns_.add(seen.results);
}

void MovieRun::warn_once(const Notice& warning) {
  if (said_.insert(warning.code).second) warn(warning);
}

}  // namespace cli
