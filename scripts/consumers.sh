#!/usr/bin/env bash
# Uses the library from outside the checkout in four ways, with g++ and clang, with and without
# OpenMP; then runs the installed program, and compiles each header by itself.
set -euo pipefail
source scripts/packages.sh
need "${build_packages[@]}" "${clang_packages[@]}" git file dpkg-dev
[ -f build/build.ninja ] || cmake --preset native -DPERCEPT_BUILD_TESTS=OFF >/dev/null
cmake --build build --parallel "$(jobs_that_fit)" --target percept_cli >/dev/null

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cmake --install build --prefix "$work/first" >/dev/null
mv "$work/first" "$work/moved"
cpack --config build/CPackConfig.cmake -G DEB -B "$work/package" >/dev/null
dpkg-deb -x "$work"/package/*.deb "$work/unpacked"
mkdir "$work/repository"
cp -r CMakeLists.txt LICENSE cmake include "$work/repository"
cp -r tests/consumer "$work/consumer"
cd "$work"
git -C repository init -q -b main
git -C repository add .
git -C repository -c user.name=percept -c user.email=percept@example.invalid commit -qm Snapshot

# consume ROUTE COMPILER OPENMP
consume() {
  set -euo pipefail
  local folder="$PWD/$1-${2##*/}-$3" where flags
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
    local targets=(consumer)
    [ "$1-$3" != moved-OFF ] || targets+=(everything)
    cmake --build "$folder" -j 1 --target "${targets[@]}" >"$folder/log" || { cat "$folder/log"; exit 1; }
    [ "$1-$3" != moved-OFF ] || "$folder/everything"
  fi
  "$folder/consumer"
  echo "consumer: $1, ${2##*/}, OpenMP $3"
}
export -f consume
clang=$(llvm clang++)
for route in moved git package pkg-config; do
  printf '%s\n' "$route g++ OFF" "$route g++ ON" "$route $clang OFF" "$route $clang ON"
done | xargs -P "$(jobs_that_fit)" -L 1 bash -c 'consume "$@"' _

mkdir elsewhere
cd elsewhere
../moved/bin/percept stimulus ebbinghaus -o in.png --size 200
for model in wc2d lhe2d wc3d lhe3d compressive predictive scale-space size orientation odog lodog flodog; do
  ../moved/bin/percept run $model in.png -o $model.png
done
echo "the installed program runs every model"

read -ra flags <<<"$(PKG_CONFIG_PATH=../moved/share/pkgconfig pkg-config --cflags percept-io)"
echo '#include <Eigen/Core>' >eigen.hpp
"$clang" -std=c++20 "${flags[@]}" eigen.hpp -o eigen.pch
find ../moved/include -name '*.hpp' -not -path '*/mpi/*' -print0 | xargs -0 -P "$(jobs_that_fit)" -n 8 \
  "$clang" -std=c++20 "${flags[@]}" -include-pch eigen.pch -fsyntax-only
echo "every header compiles by itself"

cat >wrong.cpp <<'CODE'
#include <percept/models/neural_field.hpp>
struct Mine {};
percept::NeuralField<percept::IdentityLift, Mine, percept::Lhe>* model;
CODE
if "$clang" -std=c++20 "${flags[@]}" -fsyntax-only wrong.cpp 2>message; then exit 1; fi
grep -q "does not satisfy 'Kernel'" message
[ "$(wc -l <message)" -lt 40 ]
echo "a type that misses a concept gets a short error that names it"
