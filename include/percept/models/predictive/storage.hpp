/// \file
/// Networks in NPZ files, which NumPy reads. docs/files.md gives the format. Link `percept::io`.
#pragma once

#include <percept/io/npz.hpp>
#include <percept/models/predictive/training.hpp>

namespace percept::inline PERCEPT_ABI {
namespace detail {

inline constexpr std::int64_t network_version = 2;

/// 1 for a prior that has none.
template <Prior P>
double prior_scale(const P& prior) {
  if constexpr (std::derived_from<P, CauchyPrior>) {
    return prior.CauchyPrior::scale;
  } else {
    return 1;
  }
}

/// Enough of a prior to tell it from another, the user's included.
template <Real T, PriorOf<T> P>
Image<double> prior_signature(const P& prior) {
  return Image<double>{
      {double(prior.gradient(T(0.5))), double(prior.gradient(T(1))), double(prior.gradient(T(2)))}};
}

template <Real T, PriorOf<T> P>
io::NpzWriter network_archive(const Hierarchy<T, P>& net) {
  io::NpzWriter archive;
  // Version 1 wherever it can hold the network, so that older readers refuse only what they must.
  const PatchContrast contrast = net.architecture().contrast;
  const bool first = prior_scale(net.prior()) == 1 && contrast == PatchContrast{};
  archive.add("format_version", first ? 1 : network_version);
  if (!first) {
    archive.add("prior_scale", Image<double>{{prior_scale(net.prior())}});
    archive.add("contrast", Image<double>{{contrast.variance, contrast.each_patch ? 1.0 : 0.0}});
  }
  const Pixel patch = net.architecture().patch;
  archive.add("patch", Image<std::int64_t>{{patch.row, patch.col}});
  archive.add("prior", prior_signature<T>(net.prior()));
  Image<double> levels(net.levels(), 10);
  for (Index l = 0; l < net.levels(); ++l) {
    const auto& [tile, stride, module, feedback_variance] = net.level(l);
    levels.row(l) << double(tile.row), double(tile.col), double(stride.row), double(stride.col),
        double(module.units), module.variance, module.alpha, module.min_gain, module.gain,
        feedback_variance;
    for (Index m = 0; m < net.modules(l); ++m) {
      archive.add(concat("weights_", l, "_", m), net.module(l, m).weights());
      archive.add(concat("gains_", l, "_", m), net.module(l, m).gains());
    }
  }
  archive.add("levels", levels);
  return archive;
}

inline Index whole_number(double value) {
  if (value != std::floor(value) || std::abs(value) > 1e15)
    malformed("the network is damaged: ", value, " is not a count");
  return Index(value);
}

inline Architecture stored_architecture(const io::NpzReader& archive) {
  const Index version = whole_number(archive.array("format_version")(0));
  if (version < 1 || version > network_version) {
    malformed("the network has format version ", version, ", but this percept reads up to version ",
              network_version, version > network_version ? "; it is from a newer release" : "");
  }
  const Image<double> patch = archive.array("patch");
  const Image<double> levels = archive.array("levels");
  if (patch.size() != 2 || levels.cols() != 10)
    malformed("the network is damaged: 'patch' or 'levels' has the wrong shape");
  Architecture architecture{{whole_number(patch(0)), whole_number(patch(1))}, {}};
  for (Index l = 0; l < levels.rows(); ++l) {
    const auto count = [&](Index i) { return whole_number(levels(l, i)); };
    architecture.levels.push_back(
        {{count(0), count(1)},
         {count(2), count(3)},
         {count(4), levels(l, 5), levels(l, 6), levels(l, 7), levels(l, 8)},
         levels(l, 9)});
  }
  if (version >= 2) {
    if (!archive.contains("contrast") || !archive.contains("prior_scale") ||
        archive.array("prior_scale").size() != 1)
      malformed(
          "the network is damaged: format version 2 needs a 'contrast' and one 'prior_scale'");
    const Image<double> contrast = archive.array("contrast");
    if (contrast.size() != 2 || (contrast(1) != 0 && contrast(1) != 1))
      malformed("the network is damaged: 'contrast' is not a variance and a 0 or 1");
    architecture.contrast = {contrast(0), contrast(1) == 1};
  }
  return architecture;
}

}  // namespace detail

namespace io {

/// The bytes of a file that holds `net`.
template <Real T, PriorOf<T> P>
std::string encode_network(const Hierarchy<T, P>& net) {
  return detail::network_archive(net).bytes();
}

/// The network in `bytes`. A CauchyPrior whose scale is 1 takes the stored scale.
/// \throws FormatError if they are damaged, newer, or for another prior.
template <Real T = float, PriorOf<T> P = CauchyPrior>
Hierarchy<T, P> decode_network(std::string_view bytes, P prior = {}) {
  const NpzReader archive(bytes);
  const Architecture architecture = detail::stored_architecture(archive);
  if constexpr (std::derived_from<P, CauchyPrior>) {
    if (double& scale = prior.CauchyPrior::scale;
        scale == 1 && archive.array("format_version")(0) >= 2)
      scale = archive.array("prior_scale")(0);
  }
  const Image<double> signature = archive.array("prior");
  if (signature.rows() != 1 || signature.cols() != 3 ||
      !signature.isApprox(detail::prior_signature<T>(prior), 1e-5)) {
    detail::malformed("the network was trained with another prior");
  }
  try {
    // A small file must not be able to ask for a large network.
    double weights = 0;
    for (std::size_t l = 0; const Tiling& tiling : detail::tilings(architecture)) {
      weights += double(tiling.modules() * tiling.inputs() * architecture.levels[l++].module.units);
    }
    detail::require_within("the number of weights", weights, 1, bytes.size());
    Hierarchy<T, P> net(architecture, 0, std::move(prior));
    for (Index l = 0; l < net.levels(); ++l) {
      for (Index m = 0; m < net.modules(l); ++m) {
        const auto array = [&](std::string_view name) -> Image<T> {
          return archive.array(detail::concat(name, l, "_", m)).template cast<T>();
        };
        net.module(l, m).assign(array("weights_"), array("gains_"));
      }
    }
    return net;
  } catch (const InvalidArgument& error) {
    detail::malformed("the network is damaged: ", error.what());
  }
}

/// Writes `net` atomically.
template <Real T, PriorOf<T> P>
void write_network(const Path& path, const Hierarchy<T, P>& net) {
  write_file(path, encode_network(net));
}

/// The network in the file `path`. \throws FileError naming the file and the cause.
template <Real T = float, PriorOf<T> P = CauchyPrior>
Hierarchy<T, P> read_network(const Path& path, P prior = {}) {
  return decode_file(path, [&](std::string_view bytes) { return decode_network<T>(bytes, prior); });
}

/// Trains `net` and writes it to `path`. Every 100 batches it is kept in `path`.checkpoint, from
/// which the same call goes on to the same result. Returns the batches that were already done.
template <Real T, PriorOf<T> P>
Index train_to_file(const Path& path, Hierarchy<T, P>& net, const PatchSource<T>& source,
                    TrainingOptions options, const Progress& progress = {}) {
  require_writable(path);
  const Path checkpoint = path.string() + ".checkpoint";
  const auto& [rate, decay, goal, gamma, iterations] = options.learning;
  const Image<double> constants{{rate, decay, goal, gamma, double(iterations)}};
  const std::string settings =
      detail::concat(encode_network(net), detail::encode_npy(constants.data(), {5}),
                     detail::encode_npy(options.strength.data(), {options.strength.size()}),
                     options.batches, " ", options.batch_size, " ", options.seed);
  const auto identity = [&](Settling settling) {
    const std::string all = settling == Settling::steps ? settings : settings + " sweeps";
    return std::int64_t(detail::fingerprint(all, source.fingerprint()) >>
                        16);  // Exact as a double.
  };
  if (std::filesystem::exists(checkpoint)) {
    net = decode_file(checkpoint, [&](std::string_view bytes) {
      const NpzReader archive(bytes);
      const double found = archive.array("training")(0);
      // A training that began with steps, as those of early releases did, ends with them.
      if (found == double(identity(Settling::steps))) options.learning.settling = Settling::steps;
      if (found != double(identity(options.learning.settling))) {
        detail::malformed(
            "it belongs to an unfinished training with other images or settings; delete it to "
            "start again");
      }
      options.done = detail::whole_number(archive.array("batches_done")(0));
      return decode_network<T>(bytes, net.prior());
    });
  }
  train(net, source, options, [&](const Status& status) {
    if (status.done % 100 == 0 && status.done > options.done) {
      NpzWriter archive = detail::network_archive(net);
      archive.add("training", identity(options.learning.settling));
      archive.add("batches_done", status.done);
      write_file(checkpoint, archive.bytes());
    }
    return !progress || progress(status);
  });
  write_network(path, net);
  std::filesystem::remove(checkpoint);
  return options.done;
}

#ifdef PERCEPT_COMPILED
/// \cond
extern template decltype(encode_network<float, CauchyPrior>) encode_network<float, CauchyPrior>;
extern template decltype(decode_network<float, CauchyPrior>) decode_network<float, CauchyPrior>;
extern template decltype(train_to_file<float, CauchyPrior>) train_to_file<float, CauchyPrior>;
/// \endcond
#endif

}  // namespace io
}  // namespace percept::inline PERCEPT_ABI
