// The HDF5 library on bytes in memory, with the host's use of it left as it was.
#pragma once

#include <hdf5.h>

#include <percept/core/caches.hpp>
#include <percept/io/detail/bytes.hpp>

namespace percept::inline PERCEPT_ABI::detail {

inline void check_hdf5(std::int64_t status) {
  if (status < 0) malformed("the MAT file is truncated or damaged: HDF5 cannot read it");
}

/// Anything that HDF5 has opened.
class Hdf5Handle {
 public:
  explicit Hdf5Handle(hid_t id) : id_(id) { check_hdf5(id); }
  Hdf5Handle(const Hdf5Handle&) = delete;
  Hdf5Handle& operator=(const Hdf5Handle&) = delete;
  ~Hdf5Handle() { H5Idec_ref(id_); }

  operator hid_t() const { return id_; }

 private:
  hid_t id_;
};

/// Holds the library, which may serve only one thread, and keeps it from printing meanwhile.
class Hdf5Session {
 public:
  Hdf5Session() : silenced_(H5Eget_auto2(H5E_DEFAULT, &printer_, &printer_data_) >= 0) {
    if (silenced_) H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  }
  ~Hdf5Session() {
    if (silenced_) H5Eset_auto2(H5E_DEFAULT, printer_, printer_data_);
  }

  /// The file in `bytes`, which HDF5 is led to read in place.
  static Hdf5Handle open(std::string_view bytes) {
    using Step = H5FD_file_image_op_t;
    H5FD_file_image_callbacks_t in_place{
        [](std::size_t, Step, void* image) { return image; },
        [](void* to, const void*, std::size_t, Step, void*) { return to; },
        [](void*, std::size_t, Step, void*) -> void* { return nullptr; },
        [](void*, Step, void*) -> herr_t { return 0; },
        [](void* image) { return image; },
        [](void*) -> herr_t { return 0; },
        const_cast<char*>(bytes.data())};
    const Hdf5Handle access(H5Pcreate(H5P_FILE_ACCESS));
    check_hdf5(H5Pset_fapl_core(access, 1 << 20, false));
    check_hdf5(H5Pset_file_image_callbacks(access, &in_place));
    check_hdf5(H5Pset_file_image(access, in_place.udata, bytes.size()));
    return Hdf5Handle(H5Fopen(no_file, H5F_ACC_RDONLY, access));
  }

  static Hdf5Handle create() {
    const Hdf5Handle access(H5Pcreate(H5P_FILE_ACCESS));
    check_hdf5(H5Pset_fapl_core(access, 1 << 20, false));
    return Hdf5Handle(H5Fcreate(no_file, H5F_ACC_TRUNC, H5P_DEFAULT, access));
  }

 private:
  // HDF5 wants a name, and looks whether a file has it.
  static constexpr const char* no_file = "/percept/in/memory";

  ProcessLock lock_{Guarded::file_library};
  H5E_auto2_t printer_ = nullptr;
  void* printer_data_ = nullptr;
  bool silenced_;
};

}  // namespace percept::inline PERCEPT_ABI::detail
