// libFuzzer's entry for the parsers that we wrote. $PERCEPT_PARSER picks the seeds and the mending;
// see scripts/fuzz.sh.
#include <percept/io/image.hpp>
#include <percept/io/labels.ipp>

#include <percept/io/table.hpp>
#include <percept/models/predictive/storage.hpp>

namespace {

/// Mends an archive's checksums, without which no mutation would get past them.
std::string with_checksums(std::string bytes) {
  const auto number = [&](std::size_t at, percept::Index size) -> std::size_t {
    return at + 4 <= bytes.size() ? percept::detail::load_bytes(&bytes[at], size, false) : 0;
  };
  for (std::size_t at = 0;
       (at = bytes.find("PK\1\2", at)) != std::string::npos && at + 46 < bytes.size(); ++at) {
    const std::size_t local = number(at + 42, 4);
    const std::size_t start =
        std::min(local + 30 + number(local + 26, 2) + number(local + 28, 2), bytes.size());
    std::string sum;
    percept::detail::store_bytes(
        sum, percept::detail::zip_checksum(bytes.substr(start, number(at + 24, 4))), 4, false);
    bytes.replace(at + 16, 4, sum);
  }
  return bytes;
}

void parse(std::string_view parser, std::string_view bytes) {
  using namespace percept;
  // The length picks the options, so that every reading of one file is some mutation away.
  const io::ReadOptions options{
      .max_pixels = 1 << 14,
      .variable = parser == "mat" && bytes.find("ppd") != std::string_view::npos ? "a" : "",
      .frame = bytes.size() % 7 == 0 ? std::optional<Index>(1) : std::nullopt,
      .channels_first = bytes.size() % 11 == 0,
      .decimal = io::Decimal(bytes.size() % 3)};
  if (parser == "network") {
    io::decode_network(with_checksums(std::string(bytes)));
    return;
  }
  if (bytes.starts_with("image")) io::decode_table(bytes, "image");
  const std::string mended =
      parser == "npz" ? with_checksums(std::string(bytes)) : std::string(bytes);
  const auto check = [&](const detail::Raster& raster) {
    const Image<double> image = detail::GreyLevels(raster, options).picture<double>().grey;
    if (image.size() == 0 || !detail::all_finite(image)) std::abort();
    detail::Request notes{options, {}};
    detail::LabelReader(raster, notes).read(true);
  };
  detail::Request request{options, check, true};
  detail::decode_rasters(mended, request);
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const char* const parser = std::getenv("PERCEPT_PARSER");
  try {
    parse(parser != nullptr ? parser : "text", {reinterpret_cast<const char*>(data), size});
  } catch (const percept::io::FormatError&) {  // The one right way to fail.
  }
  return 0;
}
