#!/usr/bin/env bash
# The C++ tests under ASan and UBSan with Eigen's assertions on, and the threading ones under TSan.
# These builds are not tuned for the processor, so they also cover the portable code paths.
set -euo pipefail
source scripts/packages.sh
need "${build_packages[@]}" "${test_packages[@]}" "${clang_packages[@]}"

# configure FOLDER SANITIZERS
configure() {
  cmake -S . -B "$1" -G Ninja --log-level=ERROR -DCMAKE_CXX_COMPILER="$(llvm clang++)" \
    -DCMAKE_UNITY_BUILD=ON -DCMAKE_BUILD_TYPE=Sanitize -DPERCEPT_LEVELS= -DPERCEPT_BUILD_PROGRAMS=OFF \
    -DPERCEPT_MPI=OFF -DPERCEPT_WERROR=ON \
    -DCMAKE_CXX_FLAGS="-O1 -gline-tables-only -fsanitize=$2 -fno-sanitize-recover=all" >/dev/null
}

configure build/asan address,undefined
cmake --build build/asan --parallel "$(jobs_that_fit)"
ctest --test-dir build/asan --output-on-failure --parallel "$(jobs_that_fit)"

configure build/tsan thread
cmake --build build/tsan --parallel "$(jobs_that_fit)"
# TSan's fixed memory layout clashes with wide address randomisation.
TSAN_OPTIONS=halt_on_error=1 setarch -R build/tsan/tests/percept_tests --filenames-as-tags \
  '[threads],[#core_test],[#report_test]'
