#!/usr/bin/env bash
# Builds with warnings as errors, lints, and runs the tests. Arguments go to `dotnet test`: ./test.sh --filter Idempotency
set -euo pipefail
cd "$(dirname "$0")"
source scripts/prerequisites.sh

need_dotnet
need_postgres
need_chromium
need_jq
need_nginx
need_node
need_pgbouncer
need_promtool
need_shellcheck

# Most of a run is spent compiling code that runs only briefly, which these make cheaper.
export DOTNET_TieredPGO=0 DOTNET_TC_CallCountThreshold=1000 DOTNET_EnableWriteXorExecute=0
# Idle threads would spin, and take the cores from the other processes under test.
export DOTNET_ThreadPool_UnfairSemaphoreSpinLimit=0

npm ci --no-audit --no-fund

# The build copies the examples into the manual's pages.
manual=$(cksum README.md docs/*.md)
dotnet build Backend.sln --configuration Release --disable-build-servers
[[ $manual == "$(cksum README.md docs/*.md)" ]] || fail "The build has updated examples in the manual. Read and commit them."
# The build has run the style rules and the analyzers.
dotnet tool restore
dotnet csharpier check .
npx prettier --check '**/*.{ts,js,css}'
dotnet pack Backend.sln --configuration Release --no-build --output tests/TestResults/packages --disable-build-servers
npx tsc
# The tutorial's steps must compile against a client that is generated from the OpenAPI document.
npx openapi-typescript tests/Host/ApiReference/openapi.json --output tests/Clients/typed/api.d.ts
npx tsc --project tests/Clients/typed
npx eslint .
shellcheck --external-sources ./*.sh scripts/*.sh deploy/*.sh load-tests/run.sh .ci/run

results=tests/TestResults/results.trx
rm -f "$results"
status=0
dotnet test tests/Tandem.Tests.csproj --configuration Release --no-build --logger "trx;LogFileName=results.trx" "$@" || status=$?

# The output of a failed test can be long, so its name and its message are repeated at the end.
grep -v '<UnitTestResult .*/>$' "$results" | sed -n '/<UnitTestResult .* outcome="Failed"/,/<\/UnitTestResult>/p' |
  sed -n -e 's/.*<UnitTestResult .*testName="\([^"]*\)".*/FAILED \1/p' -e '/<ErrorInfo>/,/<\/ErrorInfo>/p' | cut -c1-300 | head -60 || true

count() { grep -c "<UnitTestResult .* outcome=\"$1\"" "$results" || true; }
skipped=$(count NotExecuted)
echo "$(count Passed) passed, $(count Failed) failed$( ((skipped == 0)) || echo ", $skipped skipped")"
exit "$status"
