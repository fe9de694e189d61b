using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using Npgsql;

namespace Tandem.Data;

/// <summary>
/// The PostgreSQL cluster in a data folder. Any number of processes can share it: the first starts it, or adopts
/// the one that a crash left running, and the last to leave stops it.
/// </summary>
internal sealed class PrivateCluster(string dataDirectory) : IDisposable
{
    private const string User = "tandem";
    private const string LogName = "server.log";

    private const string Settings = """

        # Added by Tandem
        listen_addresses = '127.0.0.1'
        unix_socket_directories = ''
        max_connections = 200
        shared_buffers = 256MB
        max_wal_size = 2GB
        jit = off

        """;

    private readonly Lock _gate = new();
    private FileStream? _membership;
    private PostgresPrograms? _programs;

    public string Directory { get; } = Path.Combine(dataDirectory, "postgres");

    public bool IsInUse => _membership is not null;

    private string Data => Path.Combine(Directory, "data");

    private string PasswordFile => Path.Combine(Directory, "password");

    private string PortFile => Path.Combine(Directory, "port");

    private string MembersLock => Path.Combine(dataDirectory, "postgres.members.lock");

    private PostgresPrograms Programs =>
        _programs ??= new(Directory, (int?)ReadNumber(Path.Combine(Data, "PG_VERSION")));

    /// <summary>Creates and starts the cluster as needed, and returns its connection string.</summary>
    public string Start()
    {
        try
        {
            PrivateFiles.CreateDirectory(dataDirectory);
            return Exclusively(() =>
            {
                CreateIfMissing();
                var port = EnsureRunning();
                _membership ??= PrivateFiles.Lock(MembersLock, exclusive: false);
                return new NpgsqlConnectionStringBuilder
                {
                    Host = "127.0.0.1",
                    Port = port,
                    Database = "postgres",
                    Username = User,
                    Password = File.ReadAllText(PasswordFile).Trim(),
                }.ConnectionString;
            });
        }
        catch (Exception exception) when (exception is UnauthorizedAccessException or IOException)
        {
            throw PostgresPrograms.Failed(
                $"Cannot use the data folder {dataDirectory}: {exception.Message} Run as its owner, or set Tandem:DataDirectory."
            );
        }
    }

    /// <summary>Starts the server again if it has crashed. One that was stopped on purpose leaves no pid file, and stays stopped.</summary>
    public void RestartIfCrashed()
    {
        if (IsInUse && Postmaster.Read(Data) is { IsAlive: false })
        {
            Start();
        }
    }

    /// <param name="mode">A shutdown mode of pg_ctl: <c>fast</c>, or <c>immediate</c>, which is a crash.</param>
    public void Stop(string mode) =>
        Programs.Run("pg_ctl", "stop", "--pgdata", Programs.PathOf("data"), "--mode", mode, "--wait", "--silent");

    public void Dispose()
    {
        if (_membership is null || !System.IO.Directory.Exists(dataDirectory))
        {
            return;
        }

        Exclusively(() =>
        {
            _membership.Dispose();
            _membership = null;
            using var last = PrivateFiles.TryLock(MembersLock, exclusive: true);
            if (last is not null)
            {
                Stop("fast");
            }

            return last is not null;
        });
    }

    private static long? ReadNumber(string path) =>
        File.Exists(path) ? Numbers.ParseId(File.ReadAllText(path).Trim()) : null;

    private static int? TryPort(int port)
    {
        try
        {
            using var probe = new TcpListener(IPAddress.Loopback, port);
            probe.Start();
            return ((IPEndPoint)probe.LocalEndpoint).Port;
        }
        catch (SocketException)
        {
            return null;
        }
    }

    private T Exclusively<T>(Func<T> action)
    {
        lock (_gate)
        {
            using var control = PrivateFiles.Lock(
                Path.Combine(dataDirectory, "postgres.control.lock"),
                exclusive: true
            );
            return action();
        }
    }

    private void CreateIfMissing()
    {
        if (System.IO.Directory.Exists(Data))
        {
            return;
        }

        // The cluster gets its name only when it is whole, so a crash here leaves nothing that looks usable.
        const string Draft = "data.new";
        var programs = Programs;
        var draft = Path.Combine(Directory, Draft);
        PrivateFiles.CreateDirectory(Directory);
        if (System.IO.Directory.Exists(draft))
        {
            System.IO.Directory.Delete(draft, recursive: true);
        }

        PrivateFiles.Write(PasswordFile, RandomNumberGenerator.GetHexString(48, lowercase: true));
        programs.TakeOwnership();
        var (exitCode, output) = programs.Run(
            "initdb",
            "--pgdata",
            programs.PathOf(Draft),
            "--username",
            User,
            "--pwfile",
            programs.PathOf("password"),
            "--auth",
            "scram-sha-256",
            "--encoding",
            "UTF8",
            "--locale",
            "C",
            "--data-checksums"
        );
        if (exitCode != 0)
        {
            throw PostgresPrograms.Failed($"initdb could not create a cluster in {Directory}: {output}");
        }

        File.AppendAllText(Path.Combine(draft, "postgresql.conf"), Settings);
        System.IO.Directory.Move(draft, Data);
    }

    private int EnsureRunning()
    {
        // A server that is starting or stopping is left to finish.
        SpinWait.SpinUntil(
            () => Postmaster.Read(Data) is not { IsReady: false, IsAlive: true },
            TimeSpan.FromMinutes(5)
        );
        if (Postmaster.Read(Data) is { IsAlive: true } running)
        {
            return running.Port;
        }

        for (var attempt = 1; ; attempt++)
        {
            // PostgreSQL would take a reused process id for a live server. Its shared memory still keeps a new
            // server out while backends of a killed one are winding up, hence the further attempts.
            File.Delete(Path.Combine(Data, Postmaster.FileName));

            // Other processes may hold the address already, so the last port is kept while it is free.
            var port = TryPort((int)(ReadNumber(PortFile) ?? 0))
                ?? TryPort(0)
                ?? throw PostgresPrograms.Failed("No port is free on 127.0.0.1.");
            PrivateFiles.Write(PortFile, Numbers.Text(port));
            Programs.TakeOwnership();
            var (exitCode, output) = Programs.Run(
                "pg_ctl",
                "start",
                "--pgdata",
                Programs.PathOf("data"),
                "--log",
                Programs.PathOf(LogName),
                "-o",
                $"-p {port}",
                "--wait",
                "--timeout",
                "300",
                "--silent"
            );
            if (exitCode == 0)
            {
                return port;
            }

            if (attempt == 10 || Postmaster.Read(Data) is { IsAlive: true })
            {
                var log = Path.Combine(Directory, LogName);
                throw PostgresPrograms.Failed(
                    $"PostgreSQL did not start in {Directory}: {(File.Exists(log) ? string.Join(' ', File.ReadLines(log).TakeLast(3)) : output)}"
                );
            }

            Thread.Sleep(500);
        }
    }
}
