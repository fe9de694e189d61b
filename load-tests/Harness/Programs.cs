using Npgsql;

namespace Tandem.LoadTests;

internal static class Programs
{
    /// <summary>Returns what it printed. Its secret goes in a variable, since anyone can read a command line.</summary>
    public static Task<string> RunAsync(
        string program,
        string[] arguments,
        (string Name, string Value) secret,
        TimeSpan length = default
    ) =>
        Tests.Subprocess.RunAsync(
            new(program, arguments) { Environment = { [secret.Name] = secret.Value } },
            length + Bench.Deadline
        );

    /// <summary>Graphile Worker, with default settings but for its concurrency.</summary>
    public static Peer Graphile(Bench bench, string name, Goal? goal, string measure, int jobs) =>
        new(name, goal, WarmsItself: true, MeasureAsync: async () =>
        {
            var server = new NpgsqlConnectionStringBuilder(await bench.Databases.ReplaceAsync());
            return TandemJson.Read<Sample>(
                await RunAsync(
                    "node",
                    ["graphile/peer.js", measure, Numbers.Text(jobs), Numbers.Text(new JobSettings().Workers)],
                    (
                        "DATABASE_URL",
                        $"postgres://{server.Username}:{server.Password}@{server.Host}:{server.Port}/{server.Database}"
                    )
                )
            );
        });

    /// <summary>The one statement that an increment needs, with no web server at all.</summary>
    public static Peer Pgbench(Bench bench) =>
        new("one statement from pgbench", null, WarmsItself: true, MeasureAsync: async () =>
        {
            var server = new NpgsqlConnectionStringBuilder((await bench.Sites.BareAsync()).Server!.ConnectionString);
            var output = await RunAsync(
                "pgbench",
                [
                    "-n",
                    "-M",
                    "prepared",
                    "-c",
                    "20",
                    "-T",
                    Numbers.Text(bench.Options.Seconds),
                    "-f",
                    "increment.sql",
                    "-h",
                    server.Host!,
                    "-p",
                    Numbers.Text(server.Port),
                    "-U",
                    server.Username!,
                    server.Database!,
                ],
                ("PGPASSWORD", server.Password!),
                TimeSpan.FromSeconds(bench.Options.Seconds)
            );
            return double.Parse(
                output.Split("tps = ")[1].Split(' ')[0],
                System.Globalization.CultureInfo.InvariantCulture
            );
        });
}
