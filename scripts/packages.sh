# shellcheck shell=bash disable=SC2034
# What each task needs, by Debian's names, and how to get it.

build_packages=(g++ cmake ninja-build pkg-config libeigen3-dev libfftw3-dev libpng-dev libjpeg-dev
  libtiff-dev zlib1g-dev libcli11-dev nlohmann-json3-dev)
test_packages=(catch2 libbenchmark-dev libopenmpi-dev openmpi-bin python3-numpy python3-scipy
  python3-pil python3-tifffile)
lint_packages=(clang-format-16 clang-tidy-16 clang-16 mypy python3-flake8 shellcheck doxygen)
bench_packages=(python3-sklearn python3-brian python3-threadpoolctl libopenblas0-pthread make time)
clang_packages=(clang-16 libomp-16-dev libclang-rt-16-dev llvm-16)

# The distribution's Python is the one that sees its python3-* packages.
python=${PERCEPT_PYTHON:-$([ -x /usr/bin/apt-get ] && echo /usr/bin/python3 || echo python3)}

# The LLVM tool of version 16 if there is one: older ones cannot parse libstdc++ 12's C++20.
llvm() { command -v "$1-16" || echo "$1"; }

# One job for each core, and for each 1.5 GB of memory.
jobs_that_fit() {
  local cores memory
  cores=$(nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)
  memory=$(awk '/^MemTotal/ { print int($2 / 1500000) + 1 }' /proc/meminfo 2>/dev/null || echo "$cores")
  echo $((cores < memory ? cores : memory))
}

need() {
  if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    echo "dev: this needs your system's equivalents of: $*" >&2
    return
  fi
  local package missing=() apt=(env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=300)
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${Status}' "$package" 2>/dev/null) == *"ok installed"* ]] || missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  if [ "$(id -u)" -ne 0 ]; then
    if ! command -v sudo >/dev/null; then
      echo "dev: as root, run: apt-get install ${missing[*]}" >&2
      exit 1
    fi
    apt=(sudo "${apt[@]}")
  fi
  echo "dev: installing ${missing[*]}" >&2
  "${apt[@]}" update >/dev/null || echo "dev: apt-get update failed; trying the lists at hand" >&2
  "${apt[@]}" install -y --no-install-recommends "${missing[@]}" >/dev/null
}
