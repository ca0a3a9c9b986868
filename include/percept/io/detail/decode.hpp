// From the bytes of any image file to its rasters. The build defines PERCEPT_WITH_GIF, _HDF5 and
// _WEBP where it finds their libraries.
#pragma once

#include <percept/io/detail/bmp.hpp>
#include <percept/io/detail/jpeg.hpp>
#include <percept/io/detail/mat.hpp>
#include <percept/io/detail/npy.hpp>
#include <percept/io/detail/png.hpp>
#include <percept/io/detail/pnm.hpp>
#include <percept/io/detail/text_image.hpp>
#include <percept/io/detail/tiff.hpp>
#include <percept/io/detail/zip.hpp>

#ifdef PERCEPT_WITH_GIF
#include <percept/io/detail/gif.hpp>
#endif
#ifdef PERCEPT_WITH_WEBP
#include <percept/io/detail/webp.hpp>
#endif

namespace percept::inline PERCEPT_ABI::detail {

enum class FileKind { text, png, jpeg, tiff, npy, npz, pnm, bmp, gif, mat, webp };

inline FileKind kind_of_file(std::string_view bytes) {
  using namespace std::string_view_literals;
  if (bytes.starts_with("\x89PNG")) return FileKind::png;
  if (bytes.starts_with("\xFF\xD8")) return FileKind::jpeg;
  for (const auto magic : {"II*\0"sv, "MM\0*"sv, "II+\0"sv, "MM\0+"sv}) {
    if (bytes.starts_with(magic)) return FileKind::tiff;
  }
  if (bytes.starts_with(npy_magic)) return FileKind::npy;
  if (bytes.starts_with("PK\3\4") || bytes.starts_with("PK\5\6")) return FileKind::npz;
  if (is_pnm(bytes)) return FileKind::pnm;
  if (bytes.starts_with("GIF87a") || bytes.starts_with("GIF89a")) return FileKind::gif;
  // A title in a text file may start with these, but holds no zeros.
  const bool binary = bytes.substr(0, 128).find('\0') != npos;
  if (binary && bytes.starts_with("BM")) return FileKind::bmp;
  if (bytes.starts_with("MATLAB ") && (binary || bytes.find(" MAT-file") == 10))
    return FileKind::mat;
  if (bytes.starts_with("RIFF") && bytes.size() >= 12 && bytes.substr(8, 4) == "WEBP")
    return FileKind::webp;
  return FileKind::text;
}

inline void decode_npz(std::string_view bytes, Request& request) {
  const std::vector<ZipMember> members = zip_members(bytes);
  std::vector<std::string> names;
  for (const ZipMember& member : members) {
    if (!member.name.ends_with(".npy"))
      malformed(
          "it is a ZIP archive or a spreadsheet, not NumPy's NPZ; unpack it, or save it as CSV");
    names.push_back(member.name.substr(0, member.name.size() - 4));
  }
  const auto open = [&](std::size_t i) -> StoredArray {
    const ZipMember& member = members[i];
    ByteStream start = member.stream();
    const NpyHeader header = read_npy_header(start, Index(member.size));
    return {header.array, header.column_major, [&member, header](const Slab& slab) {
              ByteStream stream = member.stream();
              stream.advance(header.length);
              return read_slab(stream, header.array, slab);
            }};
  };
  decode_variables({names, open}, request);
}

inline void decode_rasters(std::string_view bytes, Request& request) {
  const io::ReadOptions& options = request.options;
  if (options.range) validate(*options.range);
  require_within("background", options.background, 0, 1);
  require_within("max_pixels", options.max_pixels, 1, Index{1} << 40);
  switch (kind_of_file(bytes)) {
    case FileKind::text:
      return decode_text(bytes, request);
    case FileKind::png:
      return decode_png(bytes, request);
    case FileKind::jpeg:
      return decode_jpeg(bytes, request);
    case FileKind::tiff:
      return decode_tiff(bytes, request);
    case FileKind::npy:
      return decode_npy(bytes, request);
    case FileKind::npz:
      return decode_npz(bytes, request);
    case FileKind::pnm:
      return decode_pnm(bytes, request);
    case FileKind::bmp:
      return request.deliver_only(Bitmap(bytes).read(options));
    case FileKind::gif:
#ifdef PERCEPT_WITH_GIF
      return decode_gif(bytes, request);
#else
      not_built_in("GIF", "giflib");
#endif
    case FileKind::mat:
      return decode_mat(bytes, request);
    case FileKind::webp:
#ifdef PERCEPT_WITH_WEBP
      return decode_webp(bytes, request);
#else
      not_built_in("WebP", "libwebp");
#endif
  }
}

}  // namespace percept::inline PERCEPT_ABI::detail
