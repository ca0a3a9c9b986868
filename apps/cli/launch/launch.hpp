// `percept` links no MPI, so it starts where there is none. Under a launcher it hands a sweep to
// its twin `percept-mpi`. One links alone.cpp, and the other mpi.cpp.
#pragma once

#include <cstdlib>
#include <percept/io/sweep.hpp>

namespace cli {

inline bool under_mpi_launcher() {
  const auto set = [](const char* variable) { return std::getenv(variable) != nullptr; };
  return set("OMPI_COMM_WORLD_SIZE") || set("PMI_SIZE") || set("PMIX_RANK");
}

/// Called first of all. It may replace the process.
void prepare_launch(int argc, char** argv);

/// io::sweep_to_csv() over the ranks of the launcher. Only the first gets the table.
std::optional<percept::SweepTable> sweep_over_ranks(const std::string& path,
                                                    const percept::SweepGrid& grid,
                                                    const percept::SweepFunction& function,
                                                    const std::string& identity,
                                                    const percept::Progress& progress);

}  // namespace cli
