#!/usr/bin/env bash
# Builds a release from its commit, with its app Shop, into tests/TestResults/releases/<version>. It needs git history.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/prerequisites.sh

version=${1:-}
release=tests/Releases/$version
output=$PWD/tests/TestResults/releases/$version
[[ -f $release/commit.txt ]] || fail "Usage: $0 <version>, where tests/Releases/<version>/commit.txt names the commit."
commit=$(<"$release/commit.txt")
git cat-file -e "$commit^{commit}" || fail "This checkout lacks the commit $commit. Run: git fetch --unshallow"

inputs=$(cat "$release/commit.txt" "$release"/Shop/*.cs* scripts/build-release.sh | git hash-object --stdin)
if [[ -f $output/inputs && $(<"$output/inputs") == "$inputs" ]]; then
  exit 0
fi

need_dotnet
need_node
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
work=$(cd "$work" && pwd -P)
git archive "$commit" | tar -x -C "$work"
mkdir "$work/samples/Shop"
cp "$release"/Shop/*.cs* "$work/samples/Shop"

# PathMap keeps this machine's folders out of the binaries and their stack traces.
dotnet build "$work/samples/Shop" --configuration Release --disable-build-servers \
  -p:RunAnalyzers=false -p:DebugType=embedded -p:PathMap="$work=/tandem"

rm -rf "$output"
mkdir -p "$output/ref"
cp -R "$work/samples/Shop/bin/Release/net10.0" "$output/app"
cp "$work"/src/*/obj/Release/net10.0/ref/Tandem.*.dll "$output/ref"
for project in "$work"/src/*/PublicAPI.Shipped.txt; do
  folder=$(dirname "$project")
  cat "$folder"/PublicAPI.*.txt | grep -v '^#' >"$output/ref/Tandem.$(basename "$folder").txt"
done
# The snapshot's folder differs between releases.
find "$work/tests" -name openapi.json -not -path '*/Releases/*' -not -path '*/bin/*' -exec cp {} "$output" \;
echo "$inputs" >"$output/inputs"
