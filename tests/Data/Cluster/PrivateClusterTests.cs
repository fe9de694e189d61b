using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Npgsql;

namespace Tandem.Tests;

public sealed class PrivateClusterTests
{
    [Fact]
    public async Task It_is_private_durable_and_stopped_by_the_last_to_leave()
    {
        using var folder = new TempFolder();
        using var first = new PrivateCluster(folder["my data"]);
        using var second = new PrivateCluster(folder["my data"]);
        var connectionString = first.Start();
        Assert.Equal(connectionString, second.Start());

        await using var database = new TestDatabase(connectionString);
        Assert.Equal(
            "127.0.0.1 on on on",
            await database.ScalarAsync<string>(
                "SELECT concat_ws(' ', current_setting('listen_addresses'), current_setting('fsync'), current_setting('synchronous_commit'), current_setting('full_page_writes'))"
            )
        );
        await using var stranger = new TestDatabase(connectionString + ";Password=wrong");
        Assert.Equal(
            PostgresErrorCodes.InvalidPassword,
            (await Assert.ThrowsAsync<PostgresException>(() => stranger.CountAsync("pg_class"))).SqlState
        );

        first.Dispose();
        Assert.Equal(1, await database.ScalarAsync<int>("SELECT 1"));
        second.Dispose();
        Assert.Null(Postmaster.Read(Path.Combine(first.Directory, "data")));
    }

    [Fact]
    public async Task It_recovers_from_a_crash_a_stale_pid_file_and_a_taken_port()
    {
        using var folder = new TempFolder();
        using var cluster = new PrivateCluster(folder.Path);
        var data = Path.Combine(cluster.Directory, "data");
        var pidFile = Path.Combine(data, Postmaster.FileName);
        await using (var before = new TestDatabase(cluster.Start()))
        {
            await before.Sql.ExecuteAsync("CREATE TABLE kept AS SELECT 7 AS n");
        }

        var crashed = Postmaster.Read(data)!;
        Process.GetProcessById(crashed.ProcessId).Kill();
        await Eventually(() => !crashed.IsAlive);
        cluster.RestartIfCrashed();
        Assert.Equal(crashed.Port, Postmaster.Read(data)!.Port);

        // The stale file names a live process, as it may after a reboot.
        var stale = File.ReadAllLines(pidFile);
        cluster.Stop("immediate");
        File.WriteAllLines(pidFile, [Numbers.Format(Environment.ProcessId), .. stale[1..]]);
        using var squatter = new TcpListener(IPAddress.Loopback, crashed.Port);
        squatter.Start();

        await using var after = new TestDatabase(cluster.Start());
        Assert.Equal(7, await after.ScalarAsync<int>("SELECT n FROM kept"));
    }
}
