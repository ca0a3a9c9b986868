#include "catalogue/readers.hpp"

#include <percept/analysis/match.hpp>
#include <percept/io/labels.hpp>
#include <percept/io/movie.hpp>
#include <percept/transforms/resize.hpp>
#include <set>

namespace catalogue {

namespace io = percept::io;
using percept::Mask;
using percept::Pixel;

void ImageReader::declare(Parameters& parameters) {
  parameters.add("range", range_,
                 "Stored values of black and white, or auto for the lowest and highest; by default "
                 "set by the bit depth",
                 "BLACK,WHITE");
  parameters.add("srgb", options_.srgb, "Undo the sRGB curve");
  parameters.add(
      "linear", options_.linear,
      "Pictures in colour hold linear light, and not sRGB, as they are read and written");
  parameters.add("background", options_.background, "Grey behind transparent pixels");
  parameters.add("max-pixels", options_.max_pixels, "Refuse larger images");
  parameters.add("variable", variable_, "The array to read from a MAT, NPZ or Octave file", "NAME");
  parameters.add("frame", options_.frame, "The image to read from a stack, counting from 0");
  parameters.choice(
      "frame-axis", options_.frame_axis,
      {{"usual", io::FrameAxis::usual},
       {"first", io::FrameAxis::first},
       {"last", io::FrameAxis::last}},
      "The axis of an array that counts frames; usually NumPy's first, MATLAB's last");
  parameters.choice("extra-sample", options_.extra_sample,
                    {{"usual", io::ExtraSample::usual},
                     {"alpha", io::ExtraSample::alpha},
                     {"ignore", io::ExtraSample::ignore}},
                    "What a sample of no stated kind is; usually alpha, but nothing in a TIFF");
  parameters.add("channels-first", options_.channels_first,
                 "An array ends in (channels, rows, cols), as in PyTorch");
  parameters.choice(
      "decimal", options_.decimal,
      {{"usual", io::Decimal::usual}, {"point", io::Decimal::point}, {"comma", io::Decimal::comma}},
      "The decimal mark in text, so that the other may group thousands; usually whichever occurs");
}

void ImageReader::declare_resize(Parameters& parameters) {
  parameters.add("resize", resize_,
                 "By a factor up to 16, or to a longest side in pixels (0.5, 2x, 512, 8px); --ppd "
                 "and positions are the file's, and follow",
                 "X");
}

void ImageReader::check() const {
  options();
  if (!resize_.empty()) resized({1, 1});
}

io::ReadOptions ImageReader::options(Colours colours) const {
  if (options_.srgb && options_.linear)
    throw percept::InvalidArgument("--srgb and --linear contradict each other");
  io::ReadOptions options = options_;
  options.colour = colours == Colours::stored;
  options.light = colours == Colours::light;
  options.variable = variable_;
  options.auto_range = range_ == "auto";
  if (!range_.empty() && !options.auto_range) {
    const std::vector<double> ends = parse_numbers("--range", range_, "BLACK,WHITE");
    options.range = {ends[0], ends[1]};
  }
  return options;
}

Pixel ImageReader::resized(Pixel size) const {
  const std::size_t digits = std::min(resize_.find_first_of("px%"), resize_.size());
  const std::string unit = resize_.substr(digits);
  const double number =
      percept::strings::parse_number<double>(resize_.substr(0, digits)).value_or(0);
  const bool side = unit == "px" || (unit.empty() && number > 16);
  if (!(number > 0 && number < 1e9) || (side && number != std::floor(number)) ||
      !(side || unit.empty() || unit == "x" || unit == "%")) {
    throw percept::InvalidArgument(
        "--resize is '" + resize_ +
        "'; it must be a factor, such as 0.5, or a longest side, such as 512");
  }
  const double factor = number / (side          ? double(std::max(size.row, size.col))
                                  : unit == "%" ? 100
                                                : 1);
  const auto scaled = [&](Index length) {
    return std::max(std::round(double(length) * factor), 1.0);
  };
  if (scaled(size.row) * scaled(size.col) > double(options_.max_pixels))
    throw percept::InvalidArgument(
        concat("--resize ", resize_, " passes the limit of ", options_.max_pixels, " pixels"));
  return {Index(scaled(size.row)), Index(scaled(size.col))};
}

template <percept::Real T>
void ImageReader::finish(const std::string& path, io::Picture<T>& picture) const {
  for (const Notice& notice : picture.notices) warn_(advised(path, notice));
  if (resize_.empty()) return;
  const Pixel size = resized({picture.grey.rows(), picture.grey.cols()});
  picture.grey = percept::resize(picture.grey, size.row, size.col);
  if (picture.colour.channels() == 0) return;
  percept::Volume<T> colour(percept::Shape{3, size.row, size.col});
  for (Index c = 0; c < 3; ++c)
    colour.plane(c) = percept::resize(picture.colour.plane(c), size.row, size.col);
  picture.colour = std::move(colour);
}

template <percept::Real T>
io::Picture<T> ImageReader::decode(const Source& source, Colours colours) const {
  const io::ReadOptions wanted = options(colours);
  if (source.array == nullptr) return io::read_picture<T>(source.name, wanted);
  return std::move(percept::detail::array_pictures<T>(*source.array, wanted, false).front());
}

template <percept::Real T>
io::Picture<T> ImageReader::picture(const Source& source, Colours colours) const {
  io::Picture<T> result = decode<T>(source, colours);
  finish(source.name, result);
  return result;
}

template io::Picture<float> ImageReader::picture(const Source&, Colours) const;
template io::Picture<double> ImageReader::picture(const Source&, Colours) const;

Input ImageReader::read_trial(const std::string& path, double ppd, Colours colours) const {
  Input shown = input({path}, colours);
  if (const double stored = std::exchange(shown.stored_ppd, 0);
      stored > 0 && std::abs(ppd - stored) > 1e-3 * stored) {
    warn_({codes::stored_ppd, concat(path, ": the file stores a ppd of ", stored,
                                     ", which is not used; give it in the column ppd")});
  }
  return shown;
}

std::vector<Image<float>> ImageReader::read_stack(const Source& source) const {
  std::vector<Image<float>> images;
  for (io::Picture<float>& picture :
       source.array == nullptr
           ? io::read_stack(source.name, options())
           : percept::detail::array_pictures<float>(*source.array, options(), true)) {
    finish(source.name, picture);
    images.push_back(std::move(picture.grey));
  }
  return images;
}

Input ImageReader::input(const Source& source, Colours colours) const {
  io::Picture<float> picture = decode<float>(source, colours);
  return to_input(source.name, picture, colours);
}

void ImageReader::for_each_frame(const std::string& path, Colours colours,
                                 const std::function<void(const Input&)>& use,
                                 const percept::Progress& progress) const {
  const io::ReadOptions wanted = options(colours);
  std::set<std::string> said;
  const auto take = [&](io::Picture<float>& picture) {
    std::erase_if(picture.notices,
                  [&](const Notice& notice) { return said.contains(notice.code); });
    for (const Notice& notice : picture.notices) said.insert(notice.code);
    use(to_input(path, picture, colours));
  };
  io::for_each_frame(path, take, wanted, progress);
}

Input ImageReader::to_input(const std::string& name, io::Picture<float>& picture,
                            Colours colours) const {
  const Pixel original =
      resize_.empty() ? Pixel{} : Pixel{picture.grey.rows(), picture.grey.cols()};
  finish(name, picture);
  // No other range would help values that are in this one.
  const bool fits = picture.grey.minCoeff() >= 0 && picture.grey.maxCoeff() <= 1;
  const Notice units = fits ? Notice() : describe_units(picture);
  percept::ColourImage<float> light;
  if (colours == Colours::light && picture.colour.channels() > 0) {
    light = io::colours_of(picture);
    picture.grey = percept::luminance_of(light);
    picture.colour = {};
  }
  return {std::move(picture.grey),
          std::move(picture.colour),
          original,
          units,
          picture.ppd,
          std::move(light),
          picture.range,
          picture.srgb,
          {},
          picture.chromatic};
}

namespace {

std::string listed(const std::vector<int>& labels) {
  Texts texts;
  for (const int label : labels) texts.push_back(concat(label));
  if (texts.size() > 12) texts = {texts[0], texts[1], "...", texts.back()};
  return texts.empty()
             ? "no label"
             : (texts.size() == 1 ? "only the label " : "the labels ") + join(texts, ", ");
}

/// Labels are named by their values; or, where neither is one, by their order.
std::vector<int> chosen_labels(const Targets& targets, const std::string& compare) {
  const std::vector<double> wanted = parse_numbers("--compare", compare, "A,B");
  if (wanted[0] == wanted[1])
    throw percept::InvalidArgument("--compare must name two different labels");
  const std::vector<int>& labels = targets.labels;
  const auto occurs = [&](double x) { return std::count(labels.begin(), labels.end(), x) > 0; };
  const auto counts = [&](double x) {
    return !occurs(x) && x == std::floor(x) && x >= 1 && x <= double(labels.size());
  };
  if (occurs(wanted[0]) && occurs(wanted[1])) return {int(wanted[0]), int(wanted[1])};
  if (counts(wanted[0]) && counts(wanted[1]))
    return {labels[std::size_t(wanted[0]) - 1], labels[std::size_t(wanted[1]) - 1]};
  throw io::FileError(targets.path,
                      concat("--compare is ", compare, ", but the mask has ", listed(labels)));
}

/// A label that fills the frame and most of the mask is really the ground.
void check_ground(const Targets& targets, bool chosen, const Warn& warn) {
  std::vector<Index> areas(targets.labels.size() + 1);
  const auto position = [&](int label) {
    return std::upper_bound(targets.labels.begin(), targets.labels.end(), label) -
           targets.labels.begin();
  };
  for (Index i = 0; i < targets.mask.size(); ++i) ++areas[std::size_t(position(targets.mask(i)))];
  const auto largest = std::max_element(areas.begin(), areas.end());
  if (largest == areas.begin() || 2 * *largest <= targets.mask.size()) return;
  const int label = targets.labels[std::size_t(largest - areas.begin() - 1)];
  if (chosen && std::count(targets.compared.begin(), targets.compared.end(), label) == 0) return;
  const std::string message = concat("label ", label,
                                     " covers most of this mask; the ground must be 0 (black, or "
                                     "transparent), with the targets lighter");
  if (!chosen && percept::frame_mean((targets.mask == label).cast<float>()) > 0.99)
    throw io::FileError(targets.path, message);
  warn({"label-is-ground", concat(targets.path, ": ", message)});
}

}  // namespace

void MaskReader::declare(Parameters& parameters) {
  parameters.add("compare", compare_,
                 "The effect is label A minus label B; needed unless a mask has just two", "A,B");
  parameters.add("mask-variable", variable_, "The array to read as the mask", "NAME");
}

Targets MaskReader::read(const Source& source, const std::string& compare) const {
  const std::string& path = source.name;
  const auto decode = [&] {
    return source.array == nullptr ? io::read_labels(path, {.file = {.variable = variable_}})
                                   : percept::detail::array_labels(*source.array, {});
  };
  io::Labels file = explaining(decode, Subject::mask);
  for (const Notice& notice : file.notices) warn_(advised(path, notice, Subject::mask));
  Targets targets{path, std::move(file.mask), file.labels};
  if (targets.labels.empty()) throw io::FileError(path, "the mask has no label, only ground");
  const std::string& choice = compare.empty() ? compare_ : compare;

  if (targets.labels.size() == 2) targets.compared = targets.labels;
  if (!choice.empty()) targets.compared = chosen_labels(targets, choice);
  check_ground(targets, !choice.empty(), warn_);
  return targets;
}

void MaskReader::choose(Targets& targets) const {
  if (!compare_.empty()) targets.compared = chosen_labels(targets, compare_);
}

Mask Targets::pair() const {
  if (compared.empty()) {
    throw io::FileError(path, concat("the mask has ", listed(labels),
                                     labels.size() > 2 ? "; choose two with --compare A,B"
                                                       : ", and a trial needs two"));
  }
  return (mask == compared[0]).cast<int>() + 2 * (mask == compared[1]).cast<int>();
}

Mask fit_mask(const std::string& path, const Mask& mask, const Input& input) {
  const Pixel size = input.resized() ? input.original : Pixel{input.grey.rows(), input.grey.cols()};
  if (mask.rows() != size.row || mask.cols() != size.col)
    throw io::FileError(path, concat("the mask is ", mask.rows(), " x ", mask.cols(),
                                     ", but the image is ", size.row, " x ", size.col));
  return input.resized() ? percept::resize_mask(mask, input.grey.rows(), input.grey.cols()) : mask;
}

Outcome run_with(const Model& model, const Input& input, const Targets* targets,
                 const Context& context) {
  if (targets == nullptr) return model.run(input, context);
  Mask mask = fit_mask(targets->path, targets->mask, input);  // Fails before the long work.
  if (model.judges_brightness()) return model.run(input, context);
  Input masked = input;
  masked.mask = std::move(mask);
  return model.run(masked, context);
}

Results Targets::means(const Image<double>& percept, const Input& input) const {
  const Mask fitted = fit_mask(path, mask, input);
  Results results;
  for (const int label : labels)
    results.emplace_back(concat("mean_", label), percept::target_mean(percept, fitted, label));
  return results;
}

Results Targets::colours(const Outcome& seen, const Input& input) const {
  if (seen.colour.empty()) return {};
  const Mask fitted = fit_mask(path, mask, input);
  const auto mean = [&](int label) { return percept::target_mean(seen.colour, fitted, label); };
  Results results;
  for (const int label : labels)
    results.emplace_back(concat("colour_", label), to_value(mean(label)));
  if (!compared.empty())
    results.emplace_back("colour_effect", to_value(mean(compared[0]) - mean(compared[1])));
  return results;
}

Results Targets::report(const Outcome& seen, const Input& input, const Warn& warn) const {
  Results results = means(seen.percept, input);
  for (auto& colour : colours(seen, input)) results.push_back(std::move(colour));
  if (compared.empty()) return results;
  if (const auto size = effect(seen, input, warn)) results.emplace_back("effect", *size);
  return results;
}

std::optional<double> Targets::effect(const Outcome& seen, const Input& input,
                                      const Warn& warn) const {
  const Mask fitted = fit_mask(path, pair(), input);
  if (!seen.effect) return percept::target_difference(seen.percept, fitted);
  const std::variant<double, Notice> own = seen.effect(fitted);
  if (const auto* const size = std::get_if<double>(&own)) return *size;
  warn(std::get<Notice>(own));
  return std::nullopt;
}

}  // namespace catalogue
