#!/usr/bin/env bash
# Fuzzes each parser that we wrote, and our glue to the image libraries, under ASan and UBSan: fuzz.sh [SECONDS]
set -euo pipefail
source scripts/packages.sh
need "${build_packages[@]}" "${clang_packages[@]}" python3-numpy python3-pil python3-scipy
folder=build/fuzz
"$python" scripts/fuzz_seeds.py "$folder"
read -ra libraries <<<"$(pkg-config --cflags --libs eigen3 fftw3 fftw3f libpng libjpeg libtiff-4 zlib libwebpdemux)"
"$(llvm clang++)" -std=c++20 -O1 -g1 -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all \
  -DPERCEPT_WITH_{GIF,WEBP} -Iinclude tests/fuzz/parsers.cpp "${libraries[@]}" -lgif -o "$folder/parsers"

jobs=()
parsers=(npy npz mat pnm text network pictures)
for parser in "${parsers[@]}"; do
  PERCEPT_PARSER=$parser "$folder/parsers" "$folder/$parser" -max_total_time="${1:-600}" -timeout=10 \
    -max_len=4096 -artifact_prefix="$folder/$parser-" 2>"$folder/$parser.log" &
  jobs+=($!)
done
status=0
for i in "${!parsers[@]}"; do
  wait "${jobs[$i]}" || status=1
  echo "${parsers[$i]}: $(tail -n 1 "$folder/${parsers[$i]}.log")"
done
[ $status -eq 0 ] || echo "A parser failed: see the logs and the saved input in $folder" >&2
exit $status
