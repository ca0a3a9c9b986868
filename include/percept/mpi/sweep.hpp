/// \file
/// A sweep across the processes of an MPI job. Link `percept::mpi` and `percept::io`.
#pragma once

#include <mpi.h>

#include <percept/io/detail/journal.hpp>
#include <percept/io/sweep.hpp>
#include <thread>

/// Work spread over machines.
namespace percept::inline PERCEPT_ABI::mpi {

/// io::sweep_to_csv() on every process of `communicator`, with the same table as its result.
///
/// MPI must have been started with MPI_THREAD_SERIALIZED or better. The cells are dealt out in
/// turn, and each process runs its share on its own threads. Rank 0 alone touches files, reports
/// progress and gets the table; the others get nothing. If a process throws, the caller should end
/// the job.
inline std::optional<SweepTable> sweep_to_csv(MPI_Comm communicator, const io::Path& path,
                                              const SweepGrid& grid, const SweepFunction& function,
                                              const std::string& identity = "",
                                              const Progress& progress = {}) {
  int rank = 0;
  int size = 0;
  int level = 0;
  MPI_Comm_rank(communicator, &rank);
  MPI_Comm_size(communicator, &size);
  MPI_Query_thread(&level);
  if (level < MPI_THREAD_SERIALIZED && threads() > 1)
    throw InvalidArgument("start MPI with MPI_THREAD_SERIALIZED, or use one thread");
  const Index total = cell_count(grid);
  std::optional<detail::Journal> journal;
  std::vector<char> finished(static_cast<std::size_t>(total));
  if (rank == 0) {
    for (const auto& [cell, row] : journal.emplace(path, grid, identity).rows())
      finished[std::size_t(cell)] = 1;
  }
  MPI_Bcast(finished.data(), int(total), MPI_CHAR, 0, communicator);
  SweepOptions options{.share = rank, .shares = size};
  for (Index cell = 0; cell < total; ++cell) {
    if (finished[std::size_t(cell)] != 0) options.done[cell] = {};
  }

  constexpr int tag = 7201;
  if (!journal) {
    options.on_row = [&](Index cell, const SweepRow& row) {
      const std::string line = detail::encode_row(cell, row);
      MPI_Send(line.data(), int(line.size()) - 1, MPI_CHAR, 0, tag, communicator);
    };
    sweep(grid, function, options);
    return std::nullopt;
  }

  detail::Journal& kept = *journal;
  const auto receive = [&] {
    for (int waiting = 1; waiting != 0;) {
      MPI_Status status;
      MPI_Iprobe(MPI_ANY_SOURCE, tag, communicator, &waiting, &status);
      if (waiting == 0) break;
      int length = 0;
      MPI_Get_count(&status, MPI_CHAR, &length);
      std::string line(std::size_t(length), ' ');
      MPI_Recv(line.data(), length, MPI_CHAR, status.MPI_SOURCE, tag, communicator,
               MPI_STATUS_IGNORE);
      const auto row = detail::decode_row(line);
      if (!row)
        throw io::FormatError(detail::concat("rank ", status.MPI_SOURCE, " sent a damaged row"));
      kept.append(row->first, row->second);
    }
    report(progress, {"sweeping", std::ssize(kept.rows()), total});
  };
  options.on_row = [&](Index cell, const SweepRow& row) {
    kept.append(cell, row);
    receive();
  };
  sweep(grid, function, options);
  for (receive(); std::ssize(kept.rows()) < total; receive())
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
  SweepTable table{grid, kept.rows()};
  kept.finish(io::encode_csv(io::to_table(table)));
  return table;
}

}  // namespace percept::inline PERCEPT_ABI::mpi
