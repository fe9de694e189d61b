using System.Diagnostics;

namespace Tandem.Tests;

/// <summary>A real nginx.</summary>
internal sealed class Nginx : IDisposable
{
    private static readonly string[] TempPathKinds = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"];

    private readonly TempFolder _folder = new();
    private readonly int _statusPort = Ports.Next();
    private Process? _process;
    private int _generation;

    public int Port { get; } = Ports.Next();

    public string Url => $"http://127.0.0.1:{Port}";

    /// <summary>In front of one node, with its default proxy settings.</summary>
    public static async Task<Nginx> StartAsync(string node)
    {
        var nginx = new Nginx();
        await nginx.ServeAsync($$"""server { listen 127.0.0.1:{{nginx.Port}}; location / { proxy_pass {{node}}; } }""");
        return nginx;
    }

    /// <summary>Starts or reloads it with this in its http block, and waits until that is in force.</summary>
    public async Task ServeAsync(string site)
    {
        _generation++;
        await File.WriteAllTextAsync(_folder["nginx.conf"], BuildConfiguration(site));

        if (_process is null)
        {
            _process = Process.Start(
                ExternalPrograms.Find("nginx"),
                ["-p", _folder.Path, "-c", "nginx.conf", "-e", "error.log"]
            );
        }
        else
        {
            AppProcess.Signal(_process.Id, "HUP");
        }

        // A reload takes effect some time after the signal. The status port tells which configuration is in force.
        var status = new ApiClient($"http://127.0.0.1:{_statusPort}", token: null);
        await Eventually(
            () => status.TrySendAsync("GET", "/", null),
            reply => reply.Text == Numbers.Format(_generation)
        );
    }

    public void Dispose()
    {
        _process?.Kill(entireProcessTree: true);
        _process?.WaitForExit();
        _process?.Dispose();
        _folder.Dispose();
    }

    private string BuildConfiguration(string site)
    {
        // Under root, nginx would run its workers as a user who may not enter the folder.
        var user = Environment.IsPrivilegedProcess ? "user root;" : "";
        var tempPaths = string.Concat(TempPathKinds.Select(kind => $"{kind}_temp_path {kind};"));
        return $$"""
            daemon off;
            {{user}}
            pid nginx.pid;
            error_log error.log;
            events { worker_connections 1000; }
            http {
                access_log off;
                {{tempPaths}}
                server { listen 127.0.0.1:{{_statusPort}}; return 200 {{_generation}}; }
                {{site}}
            }
            """;
    }
}
