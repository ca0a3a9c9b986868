// The copies of libpercept for newer processors share arrays with callers whose Eigen uses plain
// malloc() and free(). So they do too, but the linker sends their malloc() here: Eigen's matrix
// products need blocks aligned to a packet, and its rounding depends on the alignment.
#include <cstdlib>

// NOLINTNEXTLINE(bugprone-reserved-identifier): the linker's name for it.
extern "C" void* __wrap_malloc(std::size_t size) {
  void* block = nullptr;
  return ::posix_memalign(&block, 64, size) == 0 ? block : nullptr;
}
