#!/usr/bin/env bash
# Builds and runs the tests. Arguments go to xunit, as in: ./test.sh -class '*Wahba*'
# With --install first, it installs the outside programs that some tests need. That takes root, on Debian or Ubuntu.
set -euo pipefail
cd "$(dirname "$0")"
export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1

if [ "${1:-}" = --install ]; then
    shift
    .ci/install-programs || echo "They could not be installed, so their tests are skipped." >&2
fi

dotnet build tests -c Release -v quiet --disable-build-servers
export VBN_CACHE="$PWD/artifacts/test-cache"
results=artifacts/test-results.xml
rm -f "$results"
status=0
dotnet artifacts/bin/Tests/release/Vbn.Tests.dll -noLogo -noColor -xml "$results" "$@" || status=$?

count() { grep -o "<assembly [^>]*" "$results" | sed -E "s/.* $1=\"([0-9]+)\".*/\1/"; }
skipped=$(count skipped)
if [ "$skipped" != 0 ]; then
    reasons=$(grep -oP '<reason>(<!\[CDATA\[)?\K[^<\]]*' "$results" | sort -u)
    cure=""
    if grep -qv VBN_TEST_DATA <<<"$reasons"; then
        cure="To get the programs, run ./test.sh --install as root. "
    fi

    echo "$skipped skipped: ${reasons//$'\n'/ } ${cure}See docs/architecture.md#tests."
fi
echo "$(count passed) passed, $(($(count failed) + $(count errors))) failed"
exit "$status"
