// percept run and percept convert.
#include <chrono>
#include <map>

#include "cli/movie.hpp"

namespace cli {
namespace {

namespace io = percept::io;

/// A command that takes one image to another.
class Filter : public Command {
 protected:
  explicit Filter(const std::string& or_else) {
    parameters
        .add("INPUT", input_,
             "PNG, JPEG, TIFF, BMP, GIF, WebP, PNM, NPY, NPZ, MAT or text" + or_else)
        .required = true;
    writer_.declare(parameters);
    reader_.declare(parameters);
    reader_.declare_resize(parameters);
  }

  std::string input_;
  ImageReader reader_{warn};
  ImageWriter writer_;
};

class Convert : public Filter {
 public:
  Convert() : Filter("") { parameters.add("colour", colour_, "Keep its colours, as linear light"); }

  Results execute(const Context& /*context*/) override {
    writer_.check();
    const io::Picture<double> picture =
        reader_.picture<double>({input_}, colour_ ? Colours::light : Colours::none);
    const Image<double>& image = picture.grey;
    if (picture.colour.channels() > 0) {
      writer_.write(io::colours_of(picture), {}, describe_units(picture));
    } else {
      writer_.write(image, true, {}, describe_units(picture));
    }
    return {{"rows", image.rows()},
            {"cols", image.cols()},
            {"min", image.minCoeff()},
            {"max", image.maxCoeff()},
            {"range", std::vector{picture.range.black, picture.range.white}},
            {"stored_ppd", picture.ppd > 0 ? Value(picture.ppd) : Value()}};
  }

 private:
  bool colour_ = false;
};

class Run : public Filter {
 public:
  explicit Run(std::unique_ptr<Model> model)
      : Filter("; or a folder, when the output is one too"), model_(std::move(model)) {
    parameters.add("format", format_, "For a folder: the extension of what is written", "EXT")
        .idle_unless([this] { return is_folder(input_) && !movie_.wanted(); },
                     "unless the input is a folder");
    movie_.declare(parameters, *model_);
    parameters.add("mask", mask_, "Print the mean of what is seen on each label");
    masks_.declare(parameters);
    for (const char* name : {"compare", "mask-variable"})
      parameters.find(name)->idle_unless([this] { return !mask_.empty(); }, "without --mask");
  }

  Configurable* subject() override { return model_.get(); }

  Results execute(const Context& context) override {
    for (const Notice& warning : parameters.check()) warn(warning);
    reader_.check();
    if (!mask_.empty()) targets_ = masks_.read({mask_});
    if (movie_.wanted()) {
      const bool folder = is_folder(input_) && !parameters.given("time-course");
      const Texts files =
          folder ? expand_folders({input_}, warn, {mask_, writer_.path()}) : Texts{input_};
      if (folder && parameters.find("range")->get() == Value("auto"))
        throw percept::InvalidArgument(
            "--range auto would stretch each file of the movie by itself; give BLACK,WHITE");
      return movie_.run({*model_, reader_, writer_, files, targets_}, context);
    }
    if (is_folder(input_)) return run_folder(context);
    if (io::Path(writer_.path()).extension() == ".gif")
      throw io::FileError(writer_.path(), "a GIF is written only for many frames (--movie)");
    writer_.check();
    try {
      return run(input_, writer_.path(), context);
    } catch (const io::FileError& error) {
      if (percept::notice_of(error).code != codes::stack) throw;
      throw std::runtime_error(explain(error) + ", or run them all (--movie)");
    }
  }

 private:
  Results run(const std::string& from, const std::string& to, const Context& context) const {
    const Input input = reader_.input({from}, model_->colours());
    if (!input.light.empty()) ImageWriter::check_colour(to);
    const auto start = std::chrono::steady_clock::now();
    Outcome outcome = run_with(*model_, input, targets_ ? &*targets_ : nullptr, context);
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
    const Results means = targets_ ? targets_->report(outcome, input, warn) : Results();

    const bool one_of_many = from != input_;
    if (one_of_many) {
      for (io::File& file : outcome.files)
        file.path = io::Path(to).replace_extension().string() + "-" + file.path.filename().string();
      std::filesystem::create_directories(writer_.path());
    }
    if (!outcome.colour.empty()) {
      writer_.write(outcome.colour, std::move(outcome.files), input.units, to);
    } else {
      if (is_picture(to)) develop(outcome, *model_, input);
      writer_.write(outcome.percept, outcome.luminance, std::move(outcome.files), input.units, to);
    }
    for (const Notice& warning : outcome.warnings)
      warn({warning.code, concat(one_of_many ? from + ": " : "", warning.text)});
    if (!quiet && !outcome.text.empty()) print((one_of_many ? from + ":\n" : "") + outcome.text);
    for (const auto& mean : means) {
      outcome.headline.push_back(mean.first);
      outcome.results.push_back(mean);
    }
    for (const auto& [name, value] : outcome.results) {
      if (!quiet && std::count(outcome.headline.begin(), outcome.headline.end(), name) > 0)
        print(concat(one_of_many ? from + ": " : "", name, " ", to_text(value), "\n"));
    }
    outcome.results.emplace_back("seconds", elapsed.count());
    return outcome.results;
  }

  /// Where each image goes. Those that differ only in extension keep it.
  Texts outputs_for(const Texts& images) const {
    const io::Path folder = writer_.path();
    const std::string extension = format_.starts_with('.') ? format_ : "." + format_;
    writer_.check((folder / ("image" + extension)).string(), false);
    if (same_file(input_, writer_.path()))
      throw io::FileError(folder, "it is the folder of the inputs; name another for the results");
    if (!is_folder(writer_.path()) &&
        (folder.extension() == ".png" || folder.extension() == extension ||
         folder.extension() == ".npy"))
      throw io::FileError(
          folder,
          "the input is a folder, so the output must name one too; --format picks the extension");
    io::require_writable_folder(folder);
    std::map<io::Path, int> uses;
    for (const io::Path image : images) {
      ++uses[image.stem()];
      if (image.has_extension()) ++uses[image.filename()];
    }
    Texts outputs;
    for (const io::Path image : images)
      outputs.push_back(
          (folder / (uses[image.stem()] > 1 ? image.filename() : image.stem())).string() +
          extension);
    return outputs;
  }

  // One bad image costs only its own result, but sets the status.
  Results run_folder(const Context& context) const {
    model_->parameters.check();
    const Texts images = expand_folders({input_}, warn, {mask_});
    const Texts outputs = outputs_for(images);
    std::vector<Results> rows(images.size());
    Texts errors;
    for (std::size_t i = 0; i < images.size(); ++i) {
      percept::report(context.progress, {"images", Index(i), std::ssize(images)});
      try {
        rows[i] = run(images[i], outputs[i], {context.seed});
      } catch (const std::exception& error) {
        const std::string cause = explain(error);
        errors.push_back(cause.starts_with(images[i]) ? cause : concat(images[i], ": ", cause));
      }
    }
    if (errors.size() == images.size())
      throw std::runtime_error("every image failed; the first: " + errors[0]);
    io::write_file(io::Path(writer_.path()) / record_name, record);
    for (std::size_t i = 1; i < errors.size(); ++i) warn({codes::failed_runs, errors[i]});
    if (!errors.empty())
      throw std::runtime_error(
          concat(errors.size(), " of ", images.size(),
                 " images failed, and the others were written; the first: ", errors[0]));
    Results results{{"images", images}, {"outputs", outputs}};
    Columns columns;
    for (const Results& row : rows) columns.add(row);
    results.insert(results.end(), columns.results().begin(), columns.results().end());
    return results;
  }

  std::unique_ptr<Model> model_;
  std::string format_ = "png";
  MovieRun movie_;
  std::string mask_;
  MaskReader masks_{warn};
  std::optional<Targets> targets_;
};

}  // namespace

std::unique_ptr<Command> convert_command() { return std::make_unique<Convert>(); }
std::unique_ptr<Command> run_command(const Entry<Model>& model) {
  return std::make_unique<Run>(make_model(model.name));
}

}  // namespace cli
