using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text.RegularExpressions;

namespace Tandem.Tests;

/// <summary>
/// The stack of <c>deploy/</c> as processes: nodes with their secrets in files, behind its nginx.conf.
/// Reloading nginx stands in for Docker's DNS.
/// </summary>
internal sealed class Deployment : IAsyncDisposable
{
    private const int MaxStartAttempts = 20;

    private readonly TempFolder _secrets = new();
    private readonly Nginx _nginx = new();
    private readonly SemaphoreSlim _routing = new(1);
    private readonly string[] _roles;
    private readonly string[] _settings;
    private readonly (AppProcess Process, ApiClient Api)[] _nodes;

    private Deployment(string[] roles, string[] settings)
    {
        _roles = roles;
        _settings = settings;
        _nodes = new (AppProcess, ApiClient)[roles.Length];
    }

    public ApiClient Proxy => new($"https://127.0.0.1:{_nginx.Port}", ApiClient.AdminKey);

    public IReadOnlyList<AppProcess> Processes => _nodes.SelectArray(node => node.Process);

    public static async Task<Deployment> StartAsync(string connectionString, string[] roles, params string[] settings)
    {
        var deployment = new Deployment(roles, settings);
        try
        {
            deployment.WriteSecrets(connectionString);
            await Task.WhenAll(Enumerable.Range(0, roles.Length).Select(deployment.StartNodeAsync));
            await deployment.RouteAsync();
            return deployment;
        }
        catch
        {
            await deployment.DisposeAsync();
            throw;
        }
    }

    /// <summary>Starts another node in this one's place, routes to it, and returns the old one.</summary>
    public async Task<AppProcess> ReplaceAsync(int index)
    {
        var oldProcess = _nodes[index].Process;
        await StartNodeAsync(index);
        await RouteAsync();
        return oldProcess;
    }

    /// <summary>Replaces some nodes or all, one at a time, as Swarm does with <c>order: start-first</c>.</summary>
    public async Task RollingRestartAsync(IEnumerable<int>? which = null)
    {
        foreach (var index in which ?? Enumerable.Range(0, _nodes.Length))
        {
            await using var oldProcess = await ReplaceAsync(index);
            Assert.Equal(0, await oldProcess.TerminateAsync());
        }
    }

    public async ValueTask DisposeAsync()
    {
        _nginx.Dispose();

        // After a failed start, some nodes have no process.
        foreach (var (process, _) in _nodes.Where(node => node.Process is not null))
        {
            await process.DisposeAsync();
        }

        _secrets.Dispose();
        _routing.Dispose();
    }

    private void WriteSecrets(string connectionString)
    {
        File.WriteAllText(_secrets["connection_string"], connectionString + "\n");
        File.WriteAllText(_secrets["admin_key"], ApiClient.AdminKey + "\n");

        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest(ApiClient.CertificateSubject, key, HashAlgorithmName.SHA256);
        var now = DateTimeOffset.UtcNow;
        using var certificate = request.CreateSelfSigned(notBefore: now.AddDays(-1), notAfter: now.AddDays(1));
        File.WriteAllText(_secrets["tls_certificate"], certificate.ExportCertificatePem());
        File.WriteAllText(_secrets["tls_key"], key.ExportPkcs8PrivateKeyPem());
    }

    // Like a supervisor, it starts a node again that could not reach its database.
    private async Task StartNodeAsync(int index)
    {
        string[] settings =
        [
            $"Roles={_roles[index]}",
            $"Auth:AdminKey_FILE={_secrets["admin_key"]}",
            "Http:TrustedProxies=127.0.0.1",
            "Http:ShutdownDelay=1s",
            "Outbound:Allow=127.0.0.1",
            .. _settings,
        ];
        string[] arguments =
        [
            $"--ConnectionStrings:Postgres_FILE={_secrets["connection_string"]}",
            .. settings.Select(setting => $"--Tandem:{setting}"),
        ];

        for (var attempt = 1; ; attempt++)
        {
            var process = new AppProcess("TestApp", AppContext.BaseDirectory, arguments);
            try
            {
                var api = await process.WaitUntilReadyAsync();
                _nodes[index] = (process, api);
                return;
            }
            catch (Exception)
            {
                var mayRetry = process.HasExited && attempt < MaxStartAttempts;
                await process.DisposeAsync();
                if (!mayRetry)
                {
                    throw;
                }
            }
        }
    }

    private async Task RouteAsync()
    {
        await _routing.WaitAsync();
        try
        {
            var site = await File.ReadAllTextAsync(Repository.PathOf("deploy/nginx.conf"));
            await _nginx.ServeAsync(AdaptToThisMachine(site));
        }
        finally
        {
            _routing.Release();
        }
    }

    private string AdaptToThisMachine(string site)
    {
        var apiNodes = _nodes.Where((_, index) => _roles[index].Contains("api", StringComparison.Ordinal));
        var servers = apiNodes.Select(node => $"server {new Uri(node.Api.Url).Authority} max_fails=0;");
        site = Regex.Replace(site, "resolver .*", string.Concat(servers));
        site = site.Replace("listen 443", $"listen 127.0.0.1:{_nginx.Port}", StringComparison.Ordinal);
        site = Regex.Replace(site, @"/run/secrets/(\w+)", secret => $"\"{_secrets[secret.Groups[1].Value]}\"");

        // Distributions still ship an nginx from before the http2 directive.
        return site.Replace("http2 on;", "", StringComparison.Ordinal);
    }
}
