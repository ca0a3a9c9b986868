// MATLAB's files of version 7.3, which are HDF5: an array is a dataset with its axes reversed, a
// struct is a group, and a cell is a reference.
#pragma once

#include <percept/io/detail/hdf5.hpp>
#include <percept/io/detail/mat5.hpp>

namespace percept::inline PERCEPT_ABI::detail {

inline hid_t hdf5_type(SampleType type) {
  if (type.kind == 'f') return type.size == 8 ? H5T_NATIVE_DOUBLE : H5T_NATIVE_FLOAT;
  const bool sign = type.kind == 'i';
  if (type.size == 1) return sign ? H5T_NATIVE_INT8 : H5T_NATIVE_UINT8;
  if (type.size == 2) return sign ? H5T_NATIVE_INT16 : H5T_NATIVE_UINT16;
  if (type.size == 4) return sign ? H5T_NATIVE_INT32 : H5T_NATIVE_UINT32;
  return sign ? H5T_NATIVE_INT64 : H5T_NATIVE_UINT64;
}

class Mat73File {
 public:
  explicit Mat73File(std::string_view bytes) : file_(Hdf5Session::open(bytes)) {
    for (const std::string& name : members(file_)) {
      if (!name.starts_with('#')) list(reference_to(file_, name), name, 0);  // Those hold cells.
    }
  }

  /// They refer to this object.
  Variables variables() const {
    return {names_, [this](std::size_t i) { return open(i); }};
  }

 private:
  /// Links to other files are not followed.
  static std::vector<std::string> members(hid_t group) {
    H5G_info_t info{};
    check_hdf5(H5Gget_info(group, &info));
    std::vector<std::string> names;
    for (hsize_t i = 0; i < info.nlinks; ++i) {
      std::array<char, 1024> name{};
      check_hdf5(H5Lget_name_by_idx(group, ".", H5_INDEX_NAME, H5_ITER_INC, i, name.data(),
                                    name.size(), H5P_DEFAULT));
      H5L_info_t link{};
      check_hdf5(H5Lget_info(group, name.data(), &link, H5P_DEFAULT));
      if (link.type == H5L_TYPE_HARD) names.emplace_back(name.data());
    }
    return names;
  }

  static hobj_ref_t reference_to(hid_t group, const std::string& name) {
    hobj_ref_t reference{};
    check_hdf5(H5Rcreate(&reference, group, name.c_str(), H5R_OBJECT, -1));
    return reference;
  }

  Hdf5Handle object_at(hobj_ref_t reference) const {
    return Hdf5Handle(H5Rdereference2(file_, H5P_DEFAULT, H5R_OBJECT, &reference));
  }

  /// Empty for what another program has put in the file.
  static std::string class_of(hid_t object) {
    if (H5Aexists(object, "MATLAB_class") <= 0) return "";
    const Hdf5Handle attribute(H5Aopen(object, "MATLAB_class", H5P_DEFAULT));
    const Hdf5Handle type(H5Aget_type(attribute));
    if (H5Tget_class(type) != H5T_STRING || H5Tget_size(type) > 255 ||
        H5Sget_simple_extent_npoints(Hdf5Handle(H5Aget_space(attribute))) != 1)
      return "";
    if (H5Tis_variable_str(type) > 0) {
      char* text = nullptr;
      check_hdf5(H5Aread(attribute, type, static_cast<void*>(&text)));
      std::string name = text != nullptr ? text : "";
      H5free_memory(text);
      return name;
    }
    std::array<char, 256> name{};
    check_hdf5(H5Aread(attribute, type, name.data()));
    return name.data();
  }

  /// What a dataset refers to, if it holds references.
  static std::vector<hobj_ref_t> references_in(hid_t object) {
    if (H5Iget_type(object) != H5I_DATASET ||
        H5Tequal(Hdf5Handle(H5Dget_type(object)), H5T_STD_REF_OBJ) <= 0)
      return {};
    const hssize_t count = H5Sget_simple_extent_npoints(Hdf5Handle(H5Dget_space(object)));
    if (count <= 0 || count > max_parts) return {};
    std::vector<hobj_ref_t> all(static_cast<std::size_t>(count));
    check_hdf5(H5Dread(object, H5T_STD_REF_OBJ, H5S_ALL, H5S_ALL, H5P_DEFAULT, all.data()));
    return all;
  }

  void list(hobj_ref_t reference, const std::string& name, int depth) {
    if (++visited_ > max_parts)
      malformed("the MAT file has over ", max_parts, " parts; save the image by itself");
    const Hdf5Handle object = object_at(reference);
    const std::string kind = class_of(object);
    const bool deeper = depth < max_mat_depth;
    if (deeper && H5Iget_type(object) == H5I_GROUP && (kind == "struct" || kind.empty())) {
      for (const std::string& field : members(object)) {
        // In an array of structs, a field has no class, and refers to its value in each.
        const hobj_ref_t member = reference_to(object, field);
        const Hdf5Handle held = object_at(member);
        const auto values = class_of(held).empty() ? references_in(held) : Parts();
        list_parts(values.empty() ? Parts{member} : values, name, field, depth);
      }
    } else if (const Parts cells = references_in(object); deeper && !cells.empty()) {
      list_parts(cells, name, "", depth);
    } else {
      names_.push_back(name);
      leaves_.push_back(reference);
    }
  }

  using Parts = std::vector<hobj_ref_t>;
  void list_parts(const Parts& parts, const std::string& name, std::string_view field, int depth) {
    for (Index i = 0; const hobj_ref_t part : parts)
      list(part, mat_part_name(name, i++, std::ssize(parts), field), depth + 1);
  }

  StoredArray open(std::size_t i) const {
    const Hdf5Handle object = object_at(leaves_[i]);
    const std::string kind = class_of(object);
    const auto reject = [&](std::string_view what) { no_image_in(names_[i], what); };
    if (H5Aexists(object, "MATLAB_sparse") > 0) reject("sparse");
    if (H5Aexists(object, "MATLAB_empty") > 0) reject("empty");
    if (kind.empty()) reject("of no MATLAB class, so the order of its axes is unknown");
    ArrayView shape{nullptr, {kind == "logical" ? 'b' : '?'}, {}, true};
    for (const MatClass& known : mat_classes) {
      if (known.name == kind) shape.type = {known.kind, known.size};
    }
    if (!shape.type.supported() || H5Iget_type(object) != H5I_DATASET)
      reject(kind == "char" ? "text" : "not numeric");
    if (H5Tget_class(Hdf5Handle(H5Dget_type(object))) == H5T_COMPOUND) reject("complex");
    const Hdf5Handle storage(H5Dget_create_plist(object));
    if (H5Pget_external_count(storage) > 0 || H5Pget_layout(storage) == H5D_VIRTUAL)
      reject("stored in another file");
    std::array<hsize_t, H5S_MAX_RANK> sizes{};
    const int rank =
        H5Sget_simple_extent_dims(Hdf5Handle(H5Dget_space(object)), sizes.data(), nullptr);
    if (rank < 1) reject("a single number");
    for (auto axis = std::size_t(rank); axis-- > 0;) {
      check_hdf5(Index(sizes[axis]));
      shape.axes.push_back({Index(sizes[axis])});
    }
    return {shape, true,
            [this, i, shape](const Slab& slab) { return load(leaves_[i], shape, slab); }};
  }

  std::string load(hobj_ref_t reference, const ArrayView& whole, const Slab& slab) const {
    if (slab.one_by_one) {
      for (Index i = slab.first; i < slab.end; ++i)
        slab.one_by_one(load(reference, whole, {slab.axis, i, i + 1}));
      return {};
    }
    const ArrayView part = slab.of(whole);
    const std::size_t rank = part.axes.size();
    std::array<hsize_t, H5S_MAX_RANK> start{};
    std::array<hsize_t, H5S_MAX_RANK> count{};
    for (std::size_t i = 0; i < rank; ++i) count[rank - 1 - i] = hsize_t(part.axes[i].size);
    if (slab.axis != ArrayLayout::none) start[rank - 1 - slab.axis] = hsize_t(slab.first);
    const Hdf5Handle dataset = object_at(reference);
    const Hdf5Handle from(H5Dget_space(dataset));
    check_hdf5(
        H5Sselect_hyperslab(from, H5S_SELECT_SET, start.data(), nullptr, count.data(), nullptr));
    const Hdf5Handle to(H5Screate_simple(int(rank), count.data(), nullptr));
    std::string values(std::size_t(part.bytes()), '\0');
    check_hdf5(H5Dread(dataset, hdf5_type(part.type), to, from, H5P_DEFAULT, values.data()));
    return values;
  }

  static constexpr Index max_parts = 1'000'000;  // References may go round in a circle.

  Hdf5Session session_;
  Hdf5Handle file_;
  std::vector<std::string> names_;
  Parts leaves_;
  Index visited_ = 0;
};

/// As encode_mat5(), for any size.
[[gnu::cold]] inline std::string encode_mat73(const char* name, const MatClass& type, Pixel size,
                                              Index channels, std::string_view values) {
  const auto check = [](std::int64_t status) {
    if (status < 0) throw std::bad_alloc();  // It is all in memory.
  };
  const Hdf5Session session;
  const Hdf5Handle file = Hdf5Session::create();
  const std::array sizes{hsize_t(channels), hsize_t(size.col), hsize_t(size.row)};
  const hid_t sample = hdf5_type({type.kind, type.size});
  const Hdf5Handle undated(H5Pcreate(H5P_DATASET_CREATE));
  check(H5Pset_obj_track_times(undated, false));
  const Hdf5Handle space(channels == 1 ? H5Screate_simple(2, &sizes[1], nullptr)
                                       : H5Screate_simple(3, sizes.data(), nullptr));
  const Hdf5Handle array(H5Dcreate2(file, name, sample, space, H5P_DEFAULT, undated, H5P_DEFAULT));
  check(H5Dwrite(array, sample, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()));
  const Hdf5Handle text(H5Tcopy(H5T_C_S1));
  check(H5Tset_size(text, type.name.size()));
  const Hdf5Handle one(H5Screate(H5S_SCALAR));
  const Hdf5Handle label(H5Acreate2(array, "MATLAB_class", text, one, H5P_DEFAULT, H5P_DEFAULT));
  check(H5Awrite(label, text, type.name.data()));
  check(H5Fflush(file, H5F_SCOPE_LOCAL));
  const auto length = H5Fget_file_image(file, nullptr, 0);
  check(length);
  constexpr std::size_t preamble = 512;  // HDF5 looks for its own start there too.
  std::string out = mat_header(true);
  out.resize(preamble + std::size_t(length));
  check(H5Fget_file_image(file, &out[preamble], std::size_t(length)));
  return out;
}

}  // namespace percept::inline PERCEPT_ABI::detail
