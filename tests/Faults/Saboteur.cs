using Dapper;
using Npgsql;

namespace Tandem.Tests;

/// <summary>Inflicts faults in an order that its seed decides. Each kind comes once in a round, and two of a round come together.</summary>
internal sealed class Saboteur(
    int seed,
    Deployment stack,
    PrivateCluster cluster,
    TestDatabase database,
    Workload load,
    Action<string> report
)
{
    private readonly Random _random = new(seed);

    public async Task InflictAsync(int count)
    {
        Func<int, TimeSpan, Task>[] kinds =
        [
            KillAsync,
            FreezeAsync,
            CrashPostgresAsync,
            CutConnectionsAsync,
            ExhaustPoolsAsync,
        ];
        while (load.Ledger.Faults < count)
        {
            _random.Shuffle(kinds);
            foreach (
                var together in new[] { kinds[..1], kinds[1..3], kinds[3..4], kinds[4..] }.TakeWhile(_ =>
                    load.Ledger.Faults < count
                )
            )
            {
                var node = _random.Next(stack.Processes.Count);
                load.Ledger.Faults += together.Length;
                await Task.WhenAll(
                    together.SelectArray(async fault =>
                    {
                        var target = node++ % stack.Processes.Count;
                        var length = TimeSpan.FromMilliseconds(_random.Next(200, 6000));
                        report(
                            $"{load.Ledger.Clock.Elapsed:mm\\:ss} {fault.Method.Name} node {target} for {length.TotalSeconds:0.0} s"
                        );
                        await Task.Delay(_random.Next(300));
                        await fault(target, length);
                    })
                );
                await Task.Delay(_random.Next(500, 2000));
            }

            if (load.Ledger.Faults % 50 == 0)
            {
                await stack.RollAsync();
            }
        }

        database.Sql.ClearPools();
    }

    private async Task KillAsync(int node, TimeSpan length)
    {
        await stack.Processes[node].KillAsync();
        await using var dead = await stack.ReplaceAsync(node);
    }

    private async Task FreezeAsync(int node, TimeSpan length)
    {
        AppProcess.Signal(stack.Processes[node].Id, "STOP");
        await Task.Delay(length);
        AppProcess.Signal(stack.Processes[node].Id, "CONT");
    }

    private async Task CrashPostgresAsync(int node, TimeSpan length)
    {
        await Task.Run(() => cluster.Stop("immediate"));
        await Task.Delay(length / 2);
        await Task.Run(cluster.Start);
    }

    private Task<bool> CutConnectionsAsync(int node, TimeSpan length) =>
        UnlessDownAsync(connection =>
            connection.ExecuteAsync(
                "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE backend_type = 'client backend' AND pid <> pg_backend_pid()"
            )
        );

    // Each order keeps its connection while it waits for the total, which stays locked until a node has reported that it has none left.
    private async Task ExhaustPoolsAsync(int node, TimeSpan length)
    {
        const string Refusals =
            "SELECT count(*) FROM tandem.error_event WHERE occurred_at > now() AND report LIKE '%pool has been exhausted%'";
        List<Task> orders = [];
        await Eventually(
            () =>
                UnlessDownAsync(async connection =>
                {
                    await connection.ExecuteAsync("BEGIN; SELECT FROM tandem.state WHERE key = 'sold' FOR UPDATE");
                    orders.AddRange(Enumerable.Range(0, 45).Select(_ => load.OrderAsync()));
                    await Eventually(
                        () => connection.ExecuteScalarAsync<long>(Refusals),
                        count => count > 0,
                        "a node's pool to run out"
                    );
                }),
            hasRunOut => hasRunOut
        );
        await Task.WhenAll(orders);
    }

    // False if the other fault cut it short.
    private async Task<bool> UnlessDownAsync(Func<NpgsqlConnection, Task> act)
    {
        try
        {
            await using var connection = await database.Sql.Unpooled.OpenAsync();
            await act(connection);
            return true;
        }
        catch (NpgsqlException)
        {
            return false;
        }
    }
}
