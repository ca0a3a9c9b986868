// Linked into each of our programs, and never into a library or the Python module. By default glibc
// hands freed images back to the kernel, and faulting the next one in costs more than a filter.
#include <cstdlib>

#ifdef __GLIBC__
#include <malloc.h>

namespace {

[[maybe_unused]] const bool keeps_freed_memory =
    mallopt(M_MMAP_THRESHOLD, 31 << 20) != 0 && mallopt(M_TRIM_THRESHOLD, 62 << 20) != 0;

}  // namespace
#endif
