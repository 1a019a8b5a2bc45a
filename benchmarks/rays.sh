#!/usr/bin/env bash
# Times this tool's ray tracer and Embree on the same frame. An argument is a shape file; by default the shape is generated.
# It needs a C compiler, and either micromamba or EMBREE, the folder that Embree 4 is installed in.
set -euo pipefail
root=$(dirname "$(dirname "$(readlink -f "$0")")")
embree=${EMBREE:-$root/artifacts/embree}

if [ ! -d "$embree/include/embree4" ]; then
    micromamba create --yes --quiet --prefix "$embree" --channel conda-forge embree
fi

mkdir -p "$root/artifacts"
cc -O3 -march=native "$root/benchmarks/embree_time.c" -o "$root/artifacts/embree-time" \
    -I"$embree/include" -L"$embree/lib" -Wl,-rpath,"$embree/lib" -lembree4 -lm
dotnet run --project "$root/benchmarks" -c Release --disable-build-servers -- rays "$root/artifacts/embree-time" "$@"
