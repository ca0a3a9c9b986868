# shellcheck shell=bash disable=SC2034
# What each task needs, by Debian's names, and how to get it.

# LLVM stands for the version that llvm_version picks.
build_packages=(g++ cmake ninja-build pkg-config libeigen3-dev libfftw3-dev libpng-dev libjpeg-dev
  libtiff-dev zlib1g-dev libhdf5-dev libgif-dev libwebp-dev libcli11-dev
  nlohmann-json3-dev)
test_packages=(catch2 libbenchmark-dev libopenmpi-dev openmpi-bin python3-numpy python3-scipy
  python3-pil python3-tifffile python3-h5py python3-dev pybind11-dev python3-pytest python3-pandas
  python3-matplotlib python3-tqdm python3-joblib mypy time)
lint_packages=(clang-format-LLVM clang-tidy-TIDY clang-LLVM mypy python3-flake8 shellcheck doxygen)
bench_packages=(python3-sklearn python3-brian python3-opencv python3-threadpoolctl
  libopenblas0-pthread make)
consumer_packages=(git file dpkg-dev)
clang_packages=(clang-LLVM libomp-LLVM-dev libclang-rt-LLVM-dev llvm-LLVM)

# The distribution's Python is the one that sees its python3-* packages.
python=${PERCEPT_PYTHON:-$([ -x /usr/bin/apt-get ] && echo /usr/bin/python3 || echo python3)}

# 16, on which the formatting is checked, if it is installed or on offer; else the newest that is.
llvm_version() {
  local versions
  versions=$(apt-cache pkgnames clang- 2>/dev/null | sed -n 's/^clang-\([0-9][0-9]*\)$/\1/p' | sort -n) || true
  if [ -z "$versions" ] || grep -qx 16 <<<"$versions"; then echo 16; else tail -n 1 <<<"$versions"; fi
}

# From 22 on, clang-tidy passes over Eigen's headers, and takes a fifth of the time.
tidy_version() {
  if apt-cache show clang-tidy-22 >/dev/null 2>&1; then echo 22; else llvm_version; fi
}

llvm() { command -v "$1-16" || command -v "$1-$(llvm_version)" || echo "$1"; }

# The flag that a program needs in order to use the compiled library in build/.
library_march() {
  if grep -q '^PERCEPT_NATIVE.*=ON' build/CMakeCache.txt; then echo -march=native; else echo -O0; fi
}

# The newest of the portable library's instruction sets that this processor runs.
best_level() { if grep -qs avx512vl /proc/cpuinfo; then echo x86-64-v4; else echo x86-64-v3; fi; }

# One job for each core, and for each 1.5 GB of memory.
jobs_that_fit() {
  local cores memory
  cores=$(nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)
  memory=$(awk '/^MemTotal/ { print int($2 / 1500000) + 1 }' /proc/meminfo 2>/dev/null || echo "$cores")
  echo $((cores < memory ? cores : memory))
}

# Homebrew's name for a package; nothing if Xcode, another formula or pip has it.
formula() {
  case $1 in
    cmake | pkg-config | catch2 | mypy | shellcheck | doxygen) echo "$1" ;;
    ninja-build) echo ninja ;;
    libeigen3-dev) echo eigen ;;
    libfftw3-dev) echo fftw ;;
    libpng-dev | libtiff-dev | libhdf5-dev) echo "${1%-dev}" ;;
    libjpeg-dev) echo jpeg-turbo ;;
    libgif-dev) echo giflib ;;
    libwebp-dev) echo webp ;;
    pybind11-dev) echo pybind11 ;;
    libcli11-dev) echo cli11 ;;
    nlohmann-json3-dev) echo nlohmann-json ;;
    libbenchmark-dev) echo google-benchmark ;;
    libopenmpi-dev) echo open-mpi ;;
    libopenblas0-pthread) echo openblas ;;
    clang-LLVM) echo llvm ;;
  esac
}

name_homebrew_packages() {
  local package name formulae='' modules=''
  for package in "$@"; do
    name=$(formula "$package")
    [ -z "$name" ] || formulae+=" $name"
    case $package in
      python3-dev | python3-venv | python3-pip) ;;
      python3-opencv) modules+=" opencv-python" ;;
      python3-pil) modules+=" pillow" ;;
      python3-sklearn) modules+=" scikit-learn" ;;
      python3-brian) modules+=" brian2" ;;
      python3-*) modules+=" ${package#python3-}" ;;
    esac
  done
  [ -z "$formulae" ] || echo "dev: this needs: brew install$formulae" >&2
  [ -z "$modules" ] || echo "dev: and, in a virtual environment: pip install$modules" >&2
}

# Prints those of the packages that are not installed.
lacking() {
  local package version=16
  [[ $* != *LLVM* ]] || version=$(llvm_version)
  for package in "${@/LLVM/$version}"; do
    [[ $package != *TIDY ]] || package=${package/TIDY/$(tidy_version)}
    [[ $(dpkg-query -W -f '${Status}' "$package" 2>/dev/null) == *"ok installed"* ]] || echo "$package"
  done
}

need() {
  if [ "$(uname)" = Darwin ]; then
    name_homebrew_packages "$@"
    return
  fi
  if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    local names="${*/LLVM/16}"
    echo "dev: this needs your system's equivalents of: ${names/TIDY/22}" >&2
    return
  fi
  local missing apt=(env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=300)
  mapfile -t missing < <(lacking "$@")
  [ ${#missing[@]} -gt 0 ] || return 0
  if [ "$(id -u)" -ne 0 ]; then
    if ! command -v sudo >/dev/null; then
      echo "dev: as root, run: apt-get install ${missing[*]}" >&2
      exit 1
    fi
    apt=(sudo "${apt[@]}")
  fi
  "${apt[@]}" update >/dev/null || echo "dev: apt-get update failed; trying the lists at hand" >&2
  mapfile -t missing < <(lacking "$@")  # The new lists may offer another LLVM.
  echo "dev: installing ${missing[*]}" >&2
  "${apt[@]}" install -y --no-install-recommends "${missing[@]}" >/dev/null
}
