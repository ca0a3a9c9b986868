#!/usr/bin/env bash
# Uses the library from outside the checkout in four ways, with g++ and clang, with and without
# OpenMP; then links the compiled library, runs the installed program, and compiles each public
# header by itself.
set -euo pipefail
source scripts/packages.sh
need "${build_packages[@]}" "${clang_packages[@]}" "${consumer_packages[@]}"
[ -f build/build.ninja ] || cmake --preset native -DPERCEPT_BUILD_TESTS=OFF >/dev/null
cmake --build build --parallel "$(jobs_that_fit)" --target percept_cli >/dev/null

march=$(library_march)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cmake --install build --prefix "$work/first" >/dev/null
mv "$work/first" "$work/moved"
cpack --config build/CPackConfig.cmake -G DEB -B "$work/package" >/dev/null
dpkg-deb -x "$work"/package/*.deb "$work/unpacked"
mkdir "$work/repository"
cp -r CMakeLists.txt LICENSE apps cmake include src "$work/repository"
cp -r tests/consumer "$work/consumer"
manual=("$python" -B "$PWD/scripts/manual.py")
cd "$work"
git -C repository init -q -b main
git -C repository add .
git -C repository -c user.name=percept -c user.email=percept@example.invalid commit -qm Snapshot

# consume ROUTE COMPILER OPENMP
consume() {
  set -euo pipefail
  local folder="$PWD/$1-${2##*/}-$3" where flags target targets=(consumer)
  mkdir "$folder"
  case $1 in
    moved) where=-DCMAKE_PREFIX_PATH=$PWD/moved ;;
    package) where=-DCMAKE_PREFIX_PATH=$PWD/unpacked/usr ;;
    git) where=-DREPOSITORY=file://$PWD/repository ;;
  esac
  if [ "$1" = pkg-config ]; then
    read -ra flags <<<"$(PKG_CONFIG_PATH=moved/share/pkgconfig pkg-config --cflags --libs percept)"
    [ "$3" = OFF ] || flags+=(-fopenmp)
    "$2" -std=c++20 -O2 -Wall -Wextra -Wconversion -Werror consumer/main.cpp "${flags[@]}" -o "$folder/consumer"
  else
    # Hiding the image libraries shows that the core needs only Eigen and FFTW.
    local bare=$3
    cmake -S consumer -B "$folder" -G Ninja "$where" -DCMAKE_CXX_COMPILER="$2" -DOPENMP="$3" \
      -DCMAKE_DISABLE_FIND_PACKAGE_{PNG,JPEG,TIFF}="$bare" >"$folder/log" 2>&1 || { cat "$folder/log"; exit 1; }
    [ "$1-$2-$3" != moved-g++-OFF ] || targets+=(everything)
    [[ $1-$2-$3 != package-*clang*-OFF ]] || targets+=(models)
    cmake --build "$folder" -j 1 --target "${targets[@]}" >"$folder/log" || { cat "$folder/log"; exit 1; }
  fi
  for target in "${targets[@]}"; do (cd "$folder" && "./$target" >/dev/null); done
  echo "consumer: $1, ${2##*/}, OpenMP $3"
}
export -f consume
clang=$(llvm clang++)
# Every pair of route, compiler and OpenMP occurs.
printf '%s\n' "moved g++ OFF" "moved $clang ON" "git g++ ON" "git $clang OFF" "package g++ ON" \
  "package $clang OFF" "pkg-config g++ OFF" "pkg-config $clang ON" |
  xargs -P "$(jobs_that_fit)" -L 1 bash -c 'consume "$@"' _

cmake -S consumer -B compiled -G Ninja -DCMAKE_PREFIX_PATH="$PWD/moved" -DCMAKE_CXX_FLAGS="$march" >/dev/null
cmake --build compiled --target compiled >/dev/null
(cd compiled && ./compiled)
read -ra flags <<<"$(PKG_CONFIG_PATH=moved/share/pkgconfig pkg-config --cflags --libs percept-compiled)"
g++ -std=c++20 "$march" -save-temps consumer/main.cpp "${flags[@]}" -o compiled/main
[[ $(nm -Cu compiled/main*.o) == *fused_step* ]]
compiled/main
"$clang" -std=c++20 -DEIGEN_MAX_ALIGN_BYTES=128 consumer/main.cpp "${flags[@]}" -o compiled/main
compiled/main
echo "the compiled library links, and leaves other flags to the headers"

# Eigen's own version file accepts only its major version, as this one does.
mkdir eigen5
echo "include($(sed -n 's/^Eigen3_DIR:PATH=//p' compiled/CMakeCache.txt)/Eigen3Config.cmake)" >eigen5/Eigen3Config.cmake
cat >eigen5/Eigen3ConfigVersion.cmake <<'CODE'
set(PACKAGE_VERSION 5.0.1)
string(COMPARE EQUAL "${PACKAGE_FIND_VERSION_MAJOR}" 5 PACKAGE_VERSION_COMPATIBLE)
CODE
for where in -DCMAKE_PREFIX_PATH="$PWD/moved" -DREPOSITORY="file://$PWD/repository"; do
  cmake -S consumer -B eigen5/build -G Ninja "$where" -DEigen3_DIR="$PWD/eigen5" >/dev/null
  grep -q "^Eigen3_DIR.*eigen5$" eigen5/build/CMakeCache.txt
  rm -r eigen5/build
done
echo "an Eigen that says it is version 5 is accepted"

if cmake -S repository -B lacking -DCMAKE_DISABLE_FIND_PACKAGE_{PerceptFFTW,JPEG,TIFF}=ON >/dev/null 2>message; then exit 1; fi
[ "$(grep -c 'CMake Error' message)" = 1 ]
tr -s ' \n' ' ' <message | grep -q 'apt install libfftw3-dev libjpeg-dev libtiff-dev'
echo "missing libraries are named in one message"

if { ldd unpacked/usr/bin/percept; dpkg-deb -f package/*.deb Depends; } | grep -E 'lib(open)?mpi'; then exit 1; fi
echo "the packaged program needs no MPI"

mkdir elsewhere
cd elsewhere
../moved/bin/percept stimulus ebbinghaus -o in.png --size 200
for model in $(../moved/bin/percept list | sed -n '2,/^$/p' | awk '{ print $1 }'); do
  ../moved/bin/percept run "$model" in.png -o "$model.png"
done
echo "the installed program runs every model"

read -ra flags <<<"$(PKG_CONFIG_PATH=../moved/share/pkgconfig pkg-config --cflags percept-io)"
printf '#include <%s>\n' Eigen/Core Eigen/SparseCore filesystem >eigen.hpp
printf '#define %s\n' near far 'small char' 'hyper long' 'interface struct' pascal cdecl IN OUT OPTIONAL >>eigen.hpp
"$clang" -std=c++20 "${flags[@]}" eigen.hpp -o eigen.pch
# Precompiling is the faster check, since it leaves out the templates that Eigen would instantiate.
find ../moved/include -name '*.hpp' -not -path '*/mpi/*' -not -path '*/detail/*' -not -path '*/fast/*' -print0 | xargs -0 -P "$(jobs_that_fit)" -n 1 \
  "$clang" -std=c++20 "${flags[@]}" -include-pch eigen.pch -o /dev/null
echo "every public header compiles by itself, after the macros of windows.h"

"${manual[@]}" >manual.cpp
read -ra ready <<<"$(PKG_CONFIG_PATH=../moved/share/pkgconfig pkg-config --cflags percept-compiled)"
"$clang" -std=c++20 "$march" "${ready[@]}" -fsyntax-only -Wno-unused-value manual.cpp
mkdir -p home/mine
ln -s "$work/moved" home/percept
"${manual[@]}" docs/walk-through.md cmake >home/mine/CMakeLists.txt
"${manual[@]}" docs/walk-through.md cpp >home/mine/main.cpp
(cd home/mine && HOME=$PWD/.. sh -ec "$("${manual[@]}" docs/walk-through.md sh)") >printed
[ "$(grep '^centre' printed)" = "$("${manual[@]}" docs/walk-through.md text)" ]
echo "the manual's C++ compiles, and its walk-through prints what it says"

cat >wrong.cpp <<'CODE'
#include <percept/models/neural_field.hpp>
struct Mine {};
percept::NeuralField<percept::IdentityLift, Mine, percept::Lhe>* model;
CODE
if "$clang" -std=c++20 "${flags[@]}" -fsyntax-only wrong.cpp 2>message; then exit 1; fi
grep -q "does not satisfy 'Kernel'" message
[ "$(wc -l <message)" -lt 40 ]
sed -i 's/Mine {}/Mine { void smooth(percept::Volume<float>) const; }/' wrong.cpp
if g++ -std=c++20 "${flags[@]}" -fsyntax-only wrong.cpp 2>message; then exit 1; fi
grep -q smooth_takes_a_reference_and_works_in_place message
cat >wrong.cpp <<'CODE'
#include <percept/models/neural_field.hpp>
#include <percept/models/scale_space.hpp>
using namespace percept;
struct Mine {
  void smooth(Volume<float>&) const;
  Volume<float> lift(const Image<float>&) const;
  Image<float> project(const Volume<float>&) const;
  Volume<float> drive(const Mine&, const Volume<float>&) const;
};
void differentiate(const Image<float>& x) {
  NeuralField(IdentityLift(), Mine(), WilsonCowan()).gradient(x, x);
  NeuralField(Mine(), Mine(), Mine()).gradient(x, x);
  ScaleSpace({}, QuantisedChannel(8)).gradient(x, x);
}
CODE
if g++ -std=c++20 "${flags[@]}" -fsyntax-only wrong.cpp 2>message; then exit 1; fi
for method in 'smooth_adjoint(' 'lift_adjoint(' 'pull_back(kernel' 'pull_back(signal'; do
  grep 'static assertion failed' message | grep -qF "$method"
done
echo "a type that misses a concept gets a short error that says what is wanted"
