// Registers a benchmark, and hands its inputs and results to the Python peers.
#pragma once

#include <benchmark/benchmark.h>

#include <percept/core/parallel.hpp>
#include <percept/io/image.hpp>

namespace bench {

using percept::Image;
using percept::Index;

/// Saves `values` as NAME.npy in $PERCEPT_BENCH_DATA, if that is set.
template <percept::ImageLike E>
void share(std::string name, const E& values) {
  const char* const folder = std::getenv("PERCEPT_BENCH_DATA");
  std::replace(name.begin(), name.end(), '/', '_');
  if (folder != nullptr)
    percept::io::write_image(percept::io::Path(folder) / (name + ".npy"), values);
}

/// Times `work()`, which returns an array, by the clock. The array is shared under `name`.
template <std::invocable Work>
void add(const std::string& name, const Work& work, int threads = 1) {
  const auto body = [=](benchmark::State& state) {
    percept::set_threads(threads);
    auto result = work();
    while (state.KeepRunning()) {
      result = work();
      benchmark::DoNotOptimize(result.data());
    }
    share(name, result);
  };
  const std::string full = threads == 1 ? name : name + "/two-threads";
  benchmark::RegisterBenchmark(full.c_str(), body)->Unit(benchmark::kMillisecond)->UseRealTime();
}

template <percept::Real T>
Image<T> camera() {
  return percept::io::read_image<T>(PERCEPT_DATA_DIR "/camera.png");
}

inline int run(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 1;
  benchmark::RunSpecifiedBenchmarks();
  return 0;
}

}  // namespace bench
