find_package(benchmark REQUIRED)

percept_headers(percept_benchmark_headers LINK benchmark::benchmark)
add_custom_target(benchmarks)
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS sources)
  cmake_path(GET source STEM name)
  percept_program(bench_${name} bin percept_benchmark_headers SOURCES ${source}
                  LINK benchmark::benchmark)
  add_dependencies(benchmarks bench_${name})
endforeach()
