#!/usr/bin/env bash
# Builds and runs the quick tests. With --all it runs the slow ones too.
# Other arguments go to xunit, as in: ./test.sh -class '*Wahba*'. A test that is named runs even if it is slow.
# With --install it first installs the outside programs that some tests need. That takes root, on Debian or Ubuntu.
set -euo pipefail
cd "$(dirname "$0")"
export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1

arguments=()
quick=true
for argument in "$@"; do
    case ${argument,,} in
        --install) .ci/install-programs || echo "They could not be installed, so their tests are skipped." >&2 ;;
        --all) quick=false ;;
        -class | -method | -filter | -trait)
            quick=false
            arguments+=("$argument")
            ;;
        *) arguments+=("$argument") ;;
    esac
done
if $quick; then
    arguments+=(-trait- speed=slow)
fi

# ./vbn compiles into the same folders, so each uses the other's work, and they take turns.
mkdir -p artifacts
VBN_SKIP_CHECKS=${VBN_SKIP_CHECKS:-true} flock --close artifacts/build.lock .ci/compile build tests
export VBN_CACHE="$PWD/artifacts/test-cache"
results=artifacts/test-results.xml
rm -f "$results"
status=0
dotnet artifacts/bin/Tests/release/Vbn.Tests.dll -noLogo -noColor -xml "$results" "${arguments[@]}" || status=$?
[ -s "$results" ] || exit "$status"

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
if $quick; then
    echo "The slow tests were left out. To run them too: ./test.sh --all"
fi
echo "$(count passed) passed, $(($(count failed) + $(count errors))) failed"
exit "$status"
