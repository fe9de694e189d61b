#!/usr/bin/env bash
# Writes the baselines and the database in tests/Releases/<version> from the release's commit. It needs git history.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/prerequisites.sh
need_postgres

version=${1:-}
scripts/build-release.sh "$version"
release=tests/Releases/$version
built=tests/TestResults/releases/$version

rm -rf "$release/ref"
cp -R "$built/ref" "$built/openapi.json" "$built/app/Shop.dll" "$release"

# Callers never write the name of a positional argument, so it may change.
dotnet "$built/app/Shop.dll" list-commands | grep -v '<' >"$release/commands.txt"

dotnet build tests/Tandem.Tests.csproj --configuration Release --disable-build-servers -p:RunAnalyzers=false
TANDEM_FREEZE=$version dotnet tests/bin/Release/net10.0/Tandem.Tests.dll -class Tandem.Tests.ReleaseRecorder
