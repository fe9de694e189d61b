namespace Tandem.LoadTests;

/// <summary>The sites that scenarios share, each started when it is first asked for.</summary>
internal sealed class Sites(Databases databases, BenchOptions options) : IDisposable
{
    private readonly Dictionary<(string Kind, int Scale), Site> _started = [];

    public Task<Site> GetTandemAsync(int scale) => GetOrStartAsync(ServerProcess.TandemKind, scale);

    public Task<Site> GetBareAsync() => GetOrStartAsync(ServerProcess.BareKind, Databases.DefaultScale);

    /// <summary>Stops every site. One that is asked for afterwards is started afresh.</summary>
    public void Dispose()
    {
        // A copy, since after Ctrl-C a scenario may still be running and add a site.
        foreach (var site in _started.Values.ToList())
        {
            site.Dispose();
        }

        _started.Clear();
    }

    private async Task<Site> GetOrStartAsync(string kind, int scale)
    {
        if (!_started.TryGetValue((kind, scale), out var site))
        {
            site = await StartAsync(kind, scale);
            _started[(kind, scale)] = site;
        }

        return site;
    }

    private async Task<Site> StartAsync(string kind, int scale)
    {
        if (options.Url is not null)
        {
            return new Site(options.Url, options.Key!, scale);
        }

        // The bare server creates its own tables in an empty database.
        var connectionString = await databases.CreateAsync(kind == ServerProcess.BareKind ? null : scale);
        var server = await ServerProcess.StartAsync(kind, connectionString);
        return new Site(server.Url, TandemNode.AdminKey, scale, server);
    }
}
