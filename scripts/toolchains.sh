#!/usr/bin/env bash
# The slow checks on other toolchains: toolchains.sh [libc++] [aarch64] [mingw] [portable] [pip]
# [newest]; by default all.
set -euo pipefail
source scripts/packages.sh
need "${build_packages[@]}" "${test_packages[@]}"
read -ra eigen <<<"$(pkg-config --cflags eigen3 | sed 's/-I/-isystem /g')"

# configure FOLDER [OPTION...]
configure() {
  cmake -S . -G Ninja --log-level=ERROR -DPERCEPT_WERROR=ON -DPERCEPT_MPI=OFF \
    -DCMAKE_CXX_FLAGS_RELEASE="-O2 -DNDEBUG" -B "$@" >/dev/null
}

check_libcxx() {
  need clang-LLVM libc++-LLVM-dev libc++abi-LLVM-dev
  local clang folder=build/libc++ library
  clang=$(llvm clang++)
  configure $folder -DPERCEPT_LEVELS= -DCMAKE_CXX_COMPILER="$clang" -DCMAKE_CXX_FLAGS=-stdlib=libc++
  cmake --build $folder --parallel "$(jobs_that_fit)"
  ctest --test-dir $folder --output-on-failure --parallel "$(jobs_that_fit)"
  for library in libc++ libstdc++; do
    "$clang" -std=c++20 -O1 -stdlib=$library -Iinclude "${eigen[@]}" tests/consumer/models.cpp \
      -lfftw3 -lfftw3f -pthread -o $folder/models
    $folder/models >$folder/$library.txt
  done
  cmp $folder/libc++.txt $folder/libstdc++.txt
  echo "libc++: the tests pass, and seeded results equal those of libstdc++ to the bit"
}

# Unpacks arm64 libraries into a folder, with package lists of its own, so the system stays as it is.
unpack_arm64() {
  local root=$1 package link
  local apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures::=arm64 -o APT::Sandbox::User=root
    -o "Dir::State=$root/apt" -o "Dir::State::status=$root/apt/status" -o "Dir::Cache=$root/apt"
    -o Debug::NoLocking=1)
  mkdir -p "$root/apt/lists/partial" "$root/apt/archives/partial"
  touch "$root/apt/status"
  "${apt[@]}" -o APT::Update::Post-Invoke= update
  "${apt[@]}" install -y --download-only --no-install-recommends libfftw3-dev libpng-dev libjpeg-dev libtiff-dev
  for package in "$root"/apt/archives/*.deb; do
    case ${package##*/} in
      libc6* | libc-* | libgcc* | libstdc++* | linux-*) ;;  # The cross compiler has its own.
      *) dpkg-deb -x "$package" "$root" ;;
    esac
  done
  find "$root" -type l -lname '/*' | while read -r link; do ln -sf "$root$(readlink "$link")" "$link"; done
  touch "$root/ready"
}

check_aarch64() {
  need g++-aarch64-linux-gnu qemu-user
  local folder=build/aarch64 root=$PWD/build/arm64
  [ -e "$root/ready" ] || unpack_arm64 "$root"
  local libraries=$root/usr/lib/aarch64-linux-gnu:$root/lib/aarch64-linux-gnu
  configure $folder -DCMAKE_SYSTEM_NAME=Linux -DCMAKE_SYSTEM_PROCESSOR=aarch64 \
    -DCMAKE_CXX_COMPILER=aarch64-linux-gnu-g++ -DCMAKE_FIND_ROOT_PATH="$root" \
    -DCMAKE_FIND_ROOT_PATH_MODE_{LIBRARY,INCLUDE}=ONLY -DCatch2_DIR="$(dirname "$(dpkg -L catch2 | grep Catch2Config.cmake)")" \
    -DCMAKE_EXE_LINKER_FLAGS="-Wl,-rpath-link,$libraries" -DPERCEPT_BUILD_PROGRAMS=OFF -DCMAKE_UNITY_BUILD=ON \
    -DCMAKE_CROSSCOMPILING_EMULATOR="qemu-aarch64;-L;/usr/aarch64-linux-gnu;-E;LD_LIBRARY_PATH=$libraries"
  # The papers' claims would take an hour under emulation.
  local wanted='^(models|io|release|solvers|transforms)/' slow='claims|table1'
  cmake --build $folder --parallel "$(jobs_that_fit)"
  ctest --test-dir $folder --output-on-failure --parallel "$(jobs_that_fit)" -R "$wanted" -E "$slow"
  echo "aarch64: the tests pass under qemu"
}

check_mingw() {
  need g++-mingw-w64-x86-64-posix
  local folder=build/mingw
  mkdir -p $folder/include
  # Debian has no Windows builds of these libraries, but their headers are portable. Its jconfig.h
  # lacks only the HAVE_BOOLEAN that one for Windows defines.
  find /usr/include -maxdepth 2 \( -name 'png*.h' -o -name 'j[pmce]*.h' -o -name 'tiff*.h' -o -name 'z[lc]*.h' \
    -o -name fftw3.h -o -name gif_lib.h -o -name webp \) \
    -not -path '*/linux/*' -exec ln -sf {} $folder/include \;
  x86_64-w64-mingw32-g++-posix -std=c++20 -O1 -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Werror \
    -Wa,-mbig-obj -include windows.h -DHAVE_BOOLEAN -Iinclude -isystem $folder/include "${eigen[@]}" -DPERCEPT_WITH_{GIF,WEBP} \
    -c tests/consumer/everything.cpp -o $folder/everything.o
  echo "mingw-w64: every header compiles, after windows.h"
}

check_portable() {
  need qemu-user
  local folder=build/portable model
  configure $folder -DPERCEPT_BUILD_TESTS=ON -DCMAKE_UNITY_BUILD=ON
  cmake --build $folder --parallel "$(jobs_that_fit)" --target percept_cli percept_tests
  local copy
  for copy in $folder/src/libpercept.so "$folder"/src/glibc-hwcaps/*/libpercept.so; do
    [[ $copy != *v4* || $(best_level) = *v4 ]] || continue
    [[ $copy != *v3* ]] || grep -q avx2 /proc/cpuinfo || continue
    LD_PRELOAD=$PWD/$copy $folder/tests/percept_tests
  done
  rm -rf $folder/{first,moved}
  cmake --install $folder --prefix $folder/first >/dev/null
  mv $folder/{first,moved}
  local percept=$folder/moved/bin/percept
  if grep -q avx2 /proc/cpuinfo; then [[ $(ldd $percept) == *moved*glibc-hwcaps* ]]; fi
  $percept stimulus ebbinghaus -o $folder/in.png --size 200
  for model in $($percept list | sed -n '2,/^$/p' | awk '{ print $1 }'); do
    $percept run "$model" $folder/in.png --resize 0.5 -o $folder/here.npy
    qemu-x86_64 -cpu qemu64 $percept run "$model" $folder/in.png --resize 0.5 -o $folder/old.npy
    "$python" -c 'import sys, numpy as np
here, old = map(np.load, sys.argv[2:])
error = np.sqrt(np.square(here - old).mean() / np.square(here).mean())
print(f"{sys.argv[1]}: differs by {error:.0e}")
sys.exit(not error < 1e-2)' "$model" $folder/{here,old}.npy
  done
  echo "portable: every copy passes the C++ tests; the program picks this processor's library, and agrees on one with only SSE2"
}

check_pip() {
  need git python3-venv python3-pip python3-setuptools python3-wheel
  local folder=$PWD/build/pip-check route
  rm -rf "$folder"
  git clone -q . "$folder/clone"
  local options=(--quiet --no-build-isolation --no-index --no-deps)
  for route in checkout wheel git; do
    "$python" -m venv --system-site-packages "$folder/$route"
    local pip=("$folder/$route/bin/python" -m pip)
    case $route in
      checkout) "${pip[@]}" install "${options[@]}" "$folder/clone" ;;
      wheel)
        "${pip[@]}" wheel "${options[@]}" -w "$folder" "$folder/clone"
        rm -r "$folder/clone/build"
        "${pip[@]}" install "${options[@]}" "$folder"/*.whl
        ;;
      git) CMAKE_ARGS=-DPERCEPT_LEVELS= "${pip[@]}" install "${options[@]}" "git+file://$folder/clone" ;;  # Static.
    esac
    (cd "$folder" && PYTHONPATH='' "$route/bin/python" -B -m pytest -q -p no:cacheprovider clone/tests/python/test_manual.py)
  done
  echo "pip: the checkout, its wheel and a git URL install, and run the manual"
}

check_newest() {
  if ! command -v micromamba >/dev/null; then
    echo "dev: this needs micromamba, to fetch conda-forge's packages" >&2
    exit 1
  fi
  local prefix=$PWD/build/conda folder=build/newest
  [ -d "$prefix" ] || micromamba create --yes --quiet --prefix "$prefix" --override-channels --channel conda-forge \
    cxx-compiler cmake ninja pkg-config 'eigen>=5' fftw libpng libjpeg-turbo libtiff zlib hdf5 \
    giflib libwebp cli11 nlohmann_json catch2 python pybind11 numpy scipy pillow tifffile h5py pytest pandas \
    matplotlib-base tqdm joblib mypy
  local inside=(micromamba run --prefix "$prefix")
  "${inside[@]}" cmake -S . -B $folder -G Ninja --log-level=ERROR -DCMAKE_UNITY_BUILD=ON -DPERCEPT_WERROR=ON \
    -DCMAKE_CXX_FLAGS_RELEASE="-O2 -DNDEBUG" -DCMAKE_PREFIX_PATH="$prefix" -DCMAKE_IGNORE_PREFIX_PATH='/usr;/' \
    -DPERCEPT_MPI=OFF -DPERCEPT_BUILD_PYTHON=ON -DPython_EXECUTABLE="$prefix/bin/python" \
    -DPERCEPT_LEVELS="$(best_level)" >/dev/null
  "${inside[@]}" cmake --build $folder --parallel "$(jobs_that_fit)"
  # Its compilers come with -march=nocona, which must not turn off the faster copies.
  if grep -q avx2 /proc/cpuinfo; then [[ $(ldd $folder/bin/percept) == *glibc-hwcaps* ]]; fi
  "${inside[@]}" ctest --test-dir $folder --output-on-failure --parallel "$(jobs_that_fit)"
  echo "newest: the tests pass with conda-forge's compiler, Eigen 5, image libraries and Python"
}

[ $# -gt 0 ] || set -- mingw libc++ aarch64 portable pip newest
for name in "$@"; do
  case $name in
    libc++) check_libcxx ;;
    aarch64 | mingw | portable | pip | newest) "check_$name" ;;
    *)
      echo "dev: there is no toolchain '$name'; choose from libc++, aarch64, mingw, portable, pip, newest" >&2
      exit 2
      ;;
  esac
done
