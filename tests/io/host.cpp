// A program that has its own uses for the C libraries' common words, and for the libraries. It is
// compiled with their headers before ours, and run with them after.
#include <cstdio>

#ifdef PERCEPT_LIBRARIES_FIRST
#include <jpeglib.h>
#include <png.h>
#include <tiffio.h>
#include <zlib.h>

#include <jerror.h>
#endif

#undef MAX_COMPONENTS
#define MAX_COMPONENTS 77

#include <percept/io/image.hpp>
#include <percept/io/npz.hpp>

static_assert(MAX_COMPONENTS == 77);

#ifdef PERCEPT_LIBRARIES_FIRST

METHODDEF(int FAR*) theirs OF((j_common_ptr jpeg));
LOCAL(int FAR*) theirs(j_common_ptr jpeg) { return &jpeg->err->msg_code; }
GLOBAL(bool) ran_out(j_common_ptr jpeg) { return *theirs(jpeg) == JWRN_JPEG_EOF; }

#else

enum Word { FAR, LOCAL, GLOBAL, EXTERN, OF, STDC, ERREXIT, WARNMS };

#include <jpeglib.h>
#include <png.h>
#include <tiffio.h>
#include <zlib.h>

#include <jerror.h>

static_assert(TRUE + JWRN_JPEG_EOF + Z_STREAM_END + COMPRESSION_LZW >
              0);  // Their callers need these.

int main() {
  namespace io = percept::io;
  const percept::Image<double> image{{0, 1}};
  bool right = io::decode_image(io::encode_image(image, io::Format::png))(0, 1) == 1;
#ifdef PERCEPT_WITH_HDF5
  // The host's handler of errors hears none of ours, and still hears its own.
  int heard = 0;
  const auto count = [](hid_t /*stack*/, void* total) { return ++*static_cast<int*>(total); };
  H5Eset_auto2(H5E_DEFAULT, count, &heard);
  try {
    io::decode_image(io::encode_image(image, io::Format::mat, {.mat_7_3 = true}).substr(0, 700));
    right = false;
  } catch (const io::FormatError&) {
    right = right && heard == 0 && H5Fclose(-1) < 0 && heard == 1;
  }
#endif
  return right ? 0 : 1;
}

#endif
