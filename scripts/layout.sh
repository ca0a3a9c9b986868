#!/usr/bin/env bash
# The rules of docs/architecture.md that a search can check.
set -euo pipefail
cd include/percept
status=0

# forbid RULE PATTERN [GREP'S ARGUMENT...]
forbid() {
  if grep -rnE "${@:2}"; then
    echo "layout: $1" >&2
    status=1
  fi
}

forbid "packet code belongs in fast/" 'simd|\bPacket\b|\b(Bundle|Tile)<|\b_mm|Eigen::internal|GCC unroll|prefetch|fast/(tile|fft/b)' \
  . --exclude-dir=fast --exclude=abi.hpp
forbid "the library names no flag: give the message a code (core/notice.hpp)" '^([^"]*"[^"]*")*[^"]*"[^"]*--[a-z]' .
# clang reopens a nested namespace without the inline one, but leaves that out of its symbols.
forbid "open namespace percept::inline PERCEPT_ABI (core/detail/abi.hpp)" '^namespace percept( |::(detail|io|stimuli|mpi))' \
  . --exclude=error.hpp --exclude=notice.hpp
forbid "-ffast-math deletes these tests: use core/detail/finite.hpp" 'std::is(finite|nan|inf)\(|\.(is(Finite|NaN|Inf)|allFinite|hasNaN)\(' .
forbid "core includes no other part but fast" '<percept/(transforms|solvers|figures|models|stimuli|analysis|io)/' core
forbid "these include no solver" '<percept/(solvers|figures)/' transforms fast
forbid "these include no model" '<percept/models/' transforms solvers fast figures stimuli analysis io
forbid "the stimuli include no analysis" '<percept/analysis/' stimuli
forbid "the examples use no internals" 'detail(::|/)|percept/fast/' ../../examples --include='*pp'
exit $status
