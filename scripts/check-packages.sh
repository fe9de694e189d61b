#!/usr/bin/env bash
# Packs Tandem, then proves outside the checkout, and without Node.js, that the tool and a new app on the packages work.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/prerequisites.sh
need_dotnet
need_postgres
need_node

work=$(mktemp -d)
chmod 755 "$work"
server=
trap '[[ -z $server ]] || { kill "$server"; wait "$server"; }; rm -rf "$work"' EXIT

# A version of its own, so that no cache can answer with an older build. It is a stable one, for which packing is stricter.
version=0.0.$(date +%s)
dotnet pack Backend.sln --configuration Release --output "$work/feed" -p:PackageVersion="$version" --disable-build-servers
cd "$work"
ls feed

mkdir no-node
for program in node npm npx; do
  printf '#!/bin/sh\necho "%s was called" >&2; exit 127\n' "$program" >"no-node/$program"
  chmod +x "no-node/$program"
done
export PATH=$work/no-node:$PATH Tandem__Auth__AdminKey=the-key-of-the-package-check Tandem__Outbound__Allow=127.0.0.1

start() {
  "$@" --urls http://127.0.0.1:0 >log 2>&1 &
  server=$!
  for _ in {1..120}; do
    url=$(sed -n 's/^ *Address *//p' log)
    [[ -z $url ]] || return 0
    sleep 0.5
  done
  fail "$(cat log)"
}

api() { curl -sS -H "Authorization: Bearer $Tandem__Auth__AdminKey" "$url$1" "${@:2}"; }

# expect <text> <path> [curl arguments]
expect() {
  for _ in {1..60}; do
    [[ $(api "${@:2}") != *"$1"* ]] || return 0
    sleep 0.5
  done
  fail "$2 never gave $1: $(api "${@:2}")"
}

dotnet tool install Tandem.Tool --version "$version" --tool-path tool --source "$work/feed"
start tool/tandem
expect '"results"' /api/batch -d '{"operations": [{"state": {"key": "stock", "value": 7}}, {"event": {"name": "placed"}},
  {"job": {"kind": "http", "args": {"method": "GET", "url": "'"$url"'/health/live"}}}, {"job": {"kind": "http", "args": {"url": "'"$url"'/nowhere"}}}]}'
expect '"state":"succeeded"' /api/jobs/1
expect '"count":1' /api/errors/patterns
expect '"id":"self"' /api/polls/self -X PUT -d '{"http": {"url": "'"$url"'/health/live"}, "interval": "1s"}'
expect healthy /poll/self
kill -9 "$server"
wait "$server" 2>/dev/null || true
start tool/tandem
expect 7 /api/state/stock
kill "$server"
wait "$server"
server=

dotnet new web --output app --no-restore
cat >app/Program.cs <<'CSHARP'
using Tandem.Host;
using Tandem.Jobs;

var app = WebApplication.CreateBuilder(args).AddTandem().Build();
app.MapTandem();
return await app.RunTandemAsync(args);

public sealed record Tally(int Count = 0);

[Component("tally", View = typeof(app.TallyView))]
public sealed class Counter(IJobs jobs) : Component<Tally>
{
    [Action]
    public Tally Add()
    {
        jobs.Enqueue(new Greet("packages"));
        return new(State.Count + 1);
    }
}

[Job("greet")]
public sealed record Greet(string Name);

public sealed class Greeter(Tandem.Data.UnitOfWork work) : IJobHandler<Greet>
{
    public async Task HandleAsync(Greet args, JobContext job, CancellationToken cancellationToken) =>
        job.SetResult(await Dapper.SqlMapper.ExecuteScalarAsync<string>(await work.GetConnectionAsync(cancellationToken), "SELECT 'Hello, ' || @Name", args));
}
CSHARP
printf '@inherits Tandem.Host.ComponentView<Tally>\n<b>@State.Count</b>\n' >app/TallyView.razor
sed -i.bak "s#</Project>#<ItemGroup><PackageReference Include=\"Tandem.Host\" Version=\"$version\" /></ItemGroup></Project>#" app/app.csproj
dotnet build app --output out -warnaserror -p:RestoreAdditionalProjectSources="$work/feed" -p:NuGetAudit=false --disable-build-servers
start dotnet out/app.dll
expect '<b>1</b>' /api/components/tally:1/actions/add -X POST
expect 'Hello, packages' '/api/jobs?kind=greet'
expect livecomponent /_tandem/tandem.js
echo "The tool and the packages work."
