#include <percept/mpi/sweep.hpp>

#include "cli/launch/launch.hpp"

namespace cli {

void prepare_launch(int /*argc*/, char** /*argv*/) {}

std::optional<percept::SweepTable> sweep_over_ranks(const std::string& path,
                                                    const percept::SweepGrid& grid,
                                                    const percept::SweepFunction& function,
                                                    const std::string& identity,
                                                    const percept::Progress& progress) {
  int level = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &level);
  auto table = percept::mpi::sweep_to_csv(MPI_COMM_WORLD, path, grid, function, identity, progress);
  MPI_Finalize();  // Not reached after an error, which makes the launcher end the other ranks.
  return table;
}

}  // namespace cli
