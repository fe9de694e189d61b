namespace Tandem.LoadTests;

/// <summary>The run's sites, each started when it is first asked for.</summary>
internal sealed class Sites(Databases databases, BenchOptions options) : IDisposable
{
    private readonly Dictionary<(string Kind, int Scale), Site> _started = [];

    public Task<Site> TandemAsync(int scale) => GetAsync(ServerProcess.Tandem, scale);

    public Task<Site> BareAsync() => GetAsync(ServerProcess.Bare, Databases.Usual);

    public void Dispose()
    {
        _started.Values.ToList().ForEach(site => site.Dispose());
        _started.Clear();
    }

    private async Task<Site> GetAsync(string kind, int scale)
    {
        if (!_started.TryGetValue((kind, scale), out var site))
        {
            var server = options.Url is null
                ? await ServerProcess.StartAsync(
                    kind,
                    await databases.CreateAsync(kind == ServerProcess.Bare ? null : scale)
                )
                : null;
            _started[(kind, scale)] = site = new(
                server?.Url ?? options.Url!,
                server is null ? options.Key! : TandemNode.AdminKey,
                scale,
                server
            );
        }

        return site;
    }
}
