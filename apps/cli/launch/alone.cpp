#include "cli/launch/launch.hpp"
#include "cli/platform.hpp"

namespace cli {

void prepare_launch(int argc, char** argv) {
  if (argc < 2 || std::string_view(argv[1]) != "sweep" || !under_mpi_launcher()) return;
  std::error_code unknown;
  std::filesystem::path self = std::filesystem::canonical("/proc/self/exe", unknown);
  if (unknown) self = argv[0];  // A bare name is looked up in the PATH.
  hand_over_to(self.replace_filename("percept-mpi"), argv);
}

std::optional<percept::SweepTable> sweep_over_ranks(const std::string& /*path*/,
                                                    const percept::SweepGrid& /*grid*/,
                                                    const percept::SweepFunction& /*function*/,
                                                    const std::string& /*identity*/,
                                                    const percept::Progress& /*progress*/) {
  throw std::runtime_error(
      "there is no percept-mpi beside this percept; install MPI (Debian: libopenmpi-dev) and build "
      "again");
}

}  // namespace cli
