#!/usr/bin/env bash
# Runs the library inside programs that have flags, threads and plug-ins of their own (tests/host/).
set -euo pipefail
source scripts/packages.sh
need "${build_packages[@]}" "${test_packages[@]}" "${clang_packages[@]}"
[ -d build/python ] || { echo "dev: run ./dev test first" >&2; exit 1; }

root=$PWD host=$PWD/tests/host
march=$(library_march)
work=$(mktemp -d)
trap 'wait; rm -rf "$work"' EXIT
cmake --install build --prefix "$work/prefix" >/dev/null
cd "$work"
export PKG_CONFIG_PATH=prefix/share/pkgconfig
read -ra headers <<<"$(pkg-config --cflags percept) -std=c++20"
read -ra libraries <<<"$(pkg-config --libs percept)"
read -ra compiled <<<"$(pkg-config --cflags --libs percept-compiled) -std=c++20"
clang=$(llvm clang++)

check_flags() {
  g++ "${headers[@]}" -O1 -ffast-math -DEIGEN_DEFAULT_TO_ROW_MAJOR "$host/flags.cpp" "${libraries[@]}" -o flags
  ./flags
  echo "-ffast-math and a row-major Eigen give the same answers and refusals"
}

check_guest() {
  if printf '%s\n' "${compiled[@]}" | grep -e '^-[Dmf]' | grep -v '^-DPERCEPT_'; then exit 1; fi
  g++ "${headers[@]}" "$march" -c "$host/other_library.cpp"
  g++ "$march" -fopenmp "$host/guest.cpp" other_library.o "${compiled[@]}" -o guest
  local check
  for check in fork signals allocator caches region exit vector; do
    ./guest $check || { echo "guest: $check failed" >&2; exit 1; }
  done
  MALLOC_PERTURB_=165 ./guest fftw
  OMP_NUM_THREADS=' 3,1' ./guest three
  env -u OMP_NUM_THREADS OMP_PROC_BIND=true ./guest binding
  echo "the host keeps its forks, signals, allocator, FFTW and OpenMP"
}

check_plugin() {
  g++ "${headers[@]}" -fPIC -c "$host/plugin.cpp"
  g++ -shared plugin.o "${libraries[@]}" -o open.so
  echo '{ global: plugin_*; local: *; };' >hidden.map
  g++ -shared plugin.o -Wl,--version-script=hidden.map "${libraries[@]}" -o hidden.so
  OPENBLAS_NUM_THREADS=1 PYTHONPATH=$root/build/python "$python" -B "$host/loader.py" "$work"/{open,hidden}.so
  [ "$(nm -D --defined-only -j "$root"/build/python/percept/_core*.so)" = PyInit__core ]
  if find prefix -name 'libpercept.so' -exec nm -D --defined-only {} \; |
    grep -vE ' [TWV] _ZNK?7percept.*v[0-9]+_portable| _ZT[ISV]N7percept'; then exit 1; fi
  if find prefix -name 'libpercept.so' -exec readelf -rW {} \; | grep ' _ZN.*_portable'; then exit 1; fi
  echo "a plug-in shares nothing with the module, and can be unloaded"
}

check_mixed() {
  grep -qs avx2 /proc/cpuinfo || return 0
  local mixed=("$clang" "${headers[@]}" -c "$host/mixed.cpp") lto
  "${mixed[@]}" -DEIGEN_MAX_ALIGN_BYTES=64 -DPERCEPT_HOST_MAIN -o old.o
  "${mixed[@]}" -DEIGEN_MAX_ALIGN_BYTES=64 -march=x86-64-v3 -o new.o
  g++ old.o new.o "${libraries[@]}" -o mixed
  ./mixed
  g++ new.o old.o "${libraries[@]}" -o mixed
  ./mixed
  echo '#include <percept/core/image.hpp>' >empty.cpp
  for lto in -fno-lto -flto; do
    g++ "${headers[@]}" $lto -fPIC -c empty.cpp -o old.o
    g++ "${headers[@]}" $lto -fPIC -c empty.cpp -march=x86-64-v3 -o new.o
    cp old.o twin.o
    g++ $lto -shared old.o twin.o -o mixed.so
    if g++ $lto -shared old.o new.o -o mixed.so 2>message; then exit 1; fi
    grep -q needs_the_same_march message
  done
  echo "files for two processors work together, or fail to link and say why"
}

check_flags &
flags=$!
check_guest
check_plugin
check_mixed
wait $flags
