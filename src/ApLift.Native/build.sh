#!/usr/bin/env bash
# Usage: build.sh FOLDER [BITS...]
# Builds the C library into FOLDER, with its header. BITS are the vector widths to build on x86-64: by default 128, 256 and 512.
set -euo pipefail
[[ $# -ge 1 ]] || { sed -n '2,3s/^# //p' "$0" >&2; exit 2; }
source=$(dirname "$(realpath "$0")")
work=$(realpath -m "$source/../../artifacts/native-build")
output=$1
shift
mkdir -p "$output"

compile() { # BITS FILE
    dotnet publish "$source" -c Release --use-current-runtime --artifacts-path "$work" -o "$work/$1" --nologo -v quiet \
        -p:Quick=true -p:VectorBits="$1" -p:NativeIntermediateOutputPath="$work/$1/obj/" -p:NativeOutputPath="$work/$1/bin/"
    install -m 644 "$work/$1/ApLift.Native.so" "$2"
}

rm -f "$output"/libaplift*.so
if [[ $(uname -m) == x86_64 ]]; then
    for bits in ${*:-128 256 512}; do
        compile "$bits" "$output/libaplift-$bits.so"
    done
    nm -D --defined-only "$output/libaplift-$bits.so" | sed -nE 's/.* T (aplift_[a-z_]+).*/EXPORT(\1)/p' > "$work/exports.h"
    "${CC:-cc}" -O2 -Wall -Wextra -Werror -shared -fPIC -I "$work" -Wl,-soname,libaplift.so,-z,nodelete \
        "$source/loader.c" -ldl -o "$output/libaplift.so"
else
    compile 128 "$output/libaplift.so"
fi
install -m 644 "$source/include/aplift.h" "$output"
