#!/usr/bin/env bash
# Builds and runs the tests. Arguments go to xunit, as in: ./test.sh -class '*Wahba*'
set -euo pipefail
cd "$(dirname "$0")"
export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1

# Reports are tested in a browser, submit on a real cluster, and image files by outside readers.
# Where these cannot be installed, their tests are skipped.
missing=()
for need in chromium:chromium sbatch:slurm-wlm munge:munge ip:iproute2 fitsverify:fitsverify wcslint:astropy-utils \
    fpack:libcfitsio-bin gdal_calc.py:gdal-bin pgmnoise:netpbm; do
    command -v "${need%:*}" >/dev/null || missing+=("${need#*:}")
done
ldconfig -p 2>/dev/null | grep libgtk-3 >/dev/null || missing+=(libgtk-3-0)
if [ "${#missing[@]}" -gt 0 ] && [ "$(id -u)" = 0 ] && command -v apt-get >/dev/null; then
    echo "Installing ${missing[*]}"
    { apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"; } >/dev/null ||
        echo "They could not be installed." >&2
fi

dotnet build tests -c Release -v quiet --disable-build-servers
export VBN_CACHE="$PWD/artifacts/test-cache"
results=artifacts/test-results.xml
rm -f "$results"
status=0
dotnet artifacts/bin/Tests/release/Vbn.Tests.dll -noLogo -noColor -xml "$results" "$@" || status=$?

count() { grep -o "<assembly [^>]*" "$results" | sed -E "s/.* $1=\"([0-9]+)\".*/\1/"; }
skipped=$(count skipped)
[ "$skipped" = 0 ] || echo "$skipped skipped"
echo "$(count passed) passed, $(($(count failed) + $(count errors))) failed"
exit "$status"
