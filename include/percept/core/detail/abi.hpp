// Keeps apart the copies of percept that one process may hold.
//
// Our tables are laid out by the width of a packet, and Eigen allocates as the compiler's flags
// say. So everything lives in an inline namespace that is named after those settings, and files
// that differ in them share no code.
#pragma once

#include <Eigen/Core>

#if defined(EIGEN_VECTORIZE_AVX512)
#define PERCEPT_PACKET_BYTES 64
#elif defined(EIGEN_VECTORIZE_AVX)
#define PERCEPT_PACKET_BYTES 32
#elif defined(EIGEN_VECTORIZE)
#define PERCEPT_PACKET_BYTES 16
#else
#define PERCEPT_PACKET_BYTES 0
#endif

// All the settings as one number. The build works it out for libpercept, in PerceptSettings.cmake.
#define PERCEPT_SETTINGS                                                                           \
  (PERCEPT_PACKET_BYTES + 1000LL * EIGEN_DEFAULT_ALIGN_BYTES + 1000000LL * EIGEN_MAX_ALIGN_BYTES + \
   1000000000LL * EIGEN_MAX_STATIC_ALIGN_BYTES +                                                   \
   1000000000000LL * (EIGEN_MALLOC_ALREADY_ALIGNED + 10 * EIGEN_MAJOR_VERSION))

// A header's costly definitions are in the .ipp beside it, which it includes at its end. With
// PERCEPT_COMPILED it leaves them out, and libpercept supplies them. That macro holds the library's
// settings, and a file with others goes back to the headers.
#if defined(PERCEPT_COMPILED) && !defined(PERCEPT_OWN_BUILD)
#if PERCEPT_COMPILED + 0 != PERCEPT_SETTINGS
#undef PERCEPT_COMPILED
#endif
#endif

#ifdef PERCEPT_COMPILED
#define PERCEPT_INLINE
#else
#define PERCEPT_INLINE inline
#endif

#define PERCEPT_JOIN_TOKENS(a, b, c, d) a##_##b##_##c##_##d
#define PERCEPT_JOIN(a, b, c, d) PERCEPT_JOIN_TOKENS(a, b, c, d)
#define PERCEPT_QUOTE_TOKEN(a) #a
#define PERCEPT_QUOTE(a) PERCEPT_QUOTE_TOKEN(a)

// Who may free an array, and how far it is known to be aligned.
#define PERCEPT_HEAP                                                                  \
  PERCEPT_JOIN(EIGEN_MAJOR_VERSION, EIGEN_DEFAULT_ALIGN_BYTES, EIGEN_MAX_ALIGN_BYTES, \
               EIGEN_MALLOC_ALREADY_ALIGNED)

// The version in these names rises with each release, so that plug-ins of two releases can meet.
#if defined(PERCEPT_COMPILED) && defined(PERCEPT_PORTABLE)
#define PERCEPT_ABI v5_portable
#else
#define PERCEPT_ABI PERCEPT_JOIN(v5, simd, PERCEPT_PACKET_BYTES, PERCEPT_HEAP)
#endif
// What all settings share: the threads, the locks and the cache.
#define PERCEPT_PROCESS detail_v5

// Eigen's own functions have no such namespace, so two heaps in one program would free each other's
// arrays. Each kind of heap therefore defines one symbol, and a second kind fails to link.
#define PERCEPT_ONE_HEAP \
  "percept_needs_the_same_march_in_every_file_or_else_EIGEN_MAX_ALIGN_BYTES_64_in_all"
#if defined(_MSC_VER)
#pragma detect_mismatch(PERCEPT_ONE_HEAP, PERCEPT_QUOTE(PERCEPT_HEAP))
#elif defined(__ELF__) && !defined(PERCEPT_OWN_BUILD)
#define PERCEPT_GROUP "percept_heap_" PERCEPT_QUOTE(PERCEPT_HEAP)
namespace percept::inline PERCEPT_ABI::detail {

// Inside a function, since link-time optimisers take assembly outside one for a second definition.
[[gnu::used]] inline void declare_heap() {
  // clang-format off
  __asm__(".ifndef .L" PERCEPT_GROUP "\n"
          ".set .L" PERCEPT_GROUP ", 1\n"
          ".pushsection .rodata." PERCEPT_GROUP ", \"aG\", %progbits, " PERCEPT_GROUP ", comdat\n"
          ".globl " PERCEPT_ONE_HEAP "\n"
          ".hidden " PERCEPT_ONE_HEAP "\n"
          PERCEPT_ONE_HEAP ": .byte 0\n"
          ".popsection\n"
          ".endif");
  // clang-format on
}

}  // namespace percept::inline PERCEPT_ABI::detail
#undef PERCEPT_GROUP
#endif
