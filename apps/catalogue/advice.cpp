#include "catalogue/advice.hpp"

#include "catalogue/parameters.hpp"

namespace catalogue {
namespace {

struct Remedy {
  std::string_view code;
  std::string_view for_image;
  std::string_view for_mask{};
};

constexpr Remedy remedies[] = {
    {codes::not_grey_levels, "--range"},
    {codes::unfilled_bits, "--range"},
    {codes::almost_black, "--range"},
    {codes::inverted_floats, "--range BLACK,WHITE"},
    {codes::linear_colours, "--srgb or --linear"},
    {codes::colour_contrast, "--colour"},
    {codes::hidden_figure, "--background"},
    {codes::too_large, "--max-pixels"},
    {codes::several_variables, "--variable NAME", "--mask-variable NAME"},
    {codes::unused_variable, "--variable has no effect"},
    {codes::stack, "--frame"},
    {codes::frame_axis, "--frame-axis"},
    {codes::frames_or_colours, "--frame N or --channels-first"},
    {codes::channels_first, "--channels-first"},
    {codes::decimal_mark, "--decimal"},
    {codes::grey_and_alpha, "--frame-axis last with --frame N"},
    {codes::extra_sample, "--extra-sample"},
    {codes::extra_channel, "--extra-sample alpha, --extra-sample ignore or --frame N"},
    {codes::label_order, "", "--compare"},
    {codes::no_target, "--target ROW,COL"},
};

std::string with_remedy(const Notice& notice, Subject subject) {
  for (const Remedy& remedy : remedies) {
    const std::string_view option = subject == Subject::mask ? remedy.for_mask : remedy.for_image;
    if (remedy.code != notice.code || option.empty()) continue;
    Texts choices;
    for (const std::string& value : notice.values) choices.push_back(concat(option, " ", value));
    return concat(notice.text, " (", choices.empty() ? option : join(choices, " or "), ")");
  }
  return notice.text;
}

}  // namespace

Notice advised(const std::string& path, Notice notice, Subject subject) {
  notice.text = concat(path, ": ", with_remedy(notice, subject));
  return notice;
}

std::string explain(const std::exception& error, Subject subject) {
  if (dynamic_cast<const std::bad_alloc*>(&error) != nullptr)
    return "out of memory; try a smaller image (see --resize) or smaller settings";
  return with_remedy(percept::notice_of(error), subject);
}

}  // namespace catalogue
