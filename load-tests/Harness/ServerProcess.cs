using System.Runtime;
using Tandem.Tests;

namespace Tandem.LoadTests;

/// <summary>A server in a child process, so that its processor time and memory can be measured on their own.</summary>
/// <remarks>
/// Parent and child talk in lines over the child's standard input and output. The parent sends a connection string and
/// gets the server's URL. After that it sends queries, and gets a number for each.
/// </remarks>
internal sealed class ServerProcess(Process process, string url, string connectionString) : IDisposable
{
    public const string ServeArgument = "--serve";
    public const string TandemKind = "tandem";
    public const string BareKind = "bare";

    private const string MemoryQuery = "memory";
    private const string CompiledMethodsQuery = "compiled-methods";

    public string Url => url;

    public Process Process => process;

    public string ConnectionString => connectionString;

    public static async Task<ServerProcess> StartAsync(string kind, string connectionString)
    {
        var start = new ProcessStartInfo("dotnet", [typeof(ServerProcess).Assembly.Location, ServeArgument, kind])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        };
        foreach (var (name, value) in SmallContainer.Environment)
        {
            start.Environment[name] = value;
        }

        var process = Process.Start(start)!;
        await process.StandardInput.WriteLineAsync(connectionString);

        var url = await process.StandardOutput.ReadLineAsync();
        if (url is null)
        {
            throw new InvalidOperationException($"The {kind} server did not start.");
        }

        return new ServerProcess(process, url, connectionString);
    }

    /// <summary>Runs in the child: starts the server, and answers queries until standard input is closed.</summary>
    public static async Task ServeAsync(string kind)
    {
        var connectionString = Console.ReadLine()!;
        Console.WriteLine(await StartServerAsync(kind, connectionString));

        while (await ReadQueryAsync() is { } query)
        {
            var answer = query == MemoryQuery ? CollectAndReadWorkingSet() : JitInfo.GetCompiledMethodCount();
            Console.WriteLine(answer);
        }
    }

    /// <summary>The server's resident bytes after a full garbage collection.</summary>
    public Task<long> MeasureMemoryAsync() => QueryAsync(MemoryQuery);

    public Task<long> CountCompiledMethodsAsync() => QueryAsync(CompiledMethodsQuery);

    /// <summary>Call this after a set-up, or autovacuum works through the new rows during a measured round.</summary>
    public async Task VacuumAsync()
    {
        using var database = new Database(() => connectionString);
        await database.ExecuteAsync("VACUUM ANALYZE tandem.state, tandem.state_history, tandem.log_inbox");
    }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }

    /// <summary>Returns the server's URL. The server lives as long as the process.</summary>
    private static async Task<string> StartServerAsync(string kind, string connectionString)
    {
        if (kind == BareKind)
        {
            var api = await BareApi.StartAsync(connectionString);
            return api.Url;
        }

        var node = await TandemNode.StartAsync(connectionString);
        return node.Url;
    }

    // The read blocks, so it must not take one of the server's pool threads.
    private static Task<string?> ReadQueryAsync() =>
        Task.Factory.StartNew(Console.ReadLine, TaskCreationOptions.LongRunning);

    private static long CollectAndReadWorkingSet()
    {
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        return Environment.WorkingSet;
    }

    private async Task<long> QueryAsync(string query)
    {
        await process.StandardInput.WriteLineAsync(query);
        var answer = await process.StandardOutput.ReadLineAsync();
        return Numbers.ParseId(answer)!.Value;
    }
}
