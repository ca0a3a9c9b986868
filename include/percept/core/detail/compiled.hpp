// A header's costly definitions are in the .ipp beside it, which it includes at its end. With
// PERCEPT_COMPILED it leaves them out, and libpercept supplies them for float and double.
#pragma once

#ifdef PERCEPT_COMPILED
#define PERCEPT_INLINE
#else
#define PERCEPT_INLINE inline
#endif
