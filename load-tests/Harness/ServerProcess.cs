using Tandem.Tests;

namespace Tandem.LoadTests;

/// <summary>A server in a process of its own, so that its processor time and memory can be told from the others'.</summary>
internal sealed class ServerProcess(Process process, string url, string connectionString) : IDisposable
{
    public const string Command = "--serve";
    public const string Tandem = "tandem";
    public const string Bare = "bare";

    public string Url => url;

    public Process Process => process;

    public string ConnectionString => connectionString;

    public static async Task<ServerProcess> StartAsync(string kind, string connectionString)
    {
        var start = new ProcessStartInfo("dotnet", [typeof(ServerProcess).Assembly.Location, Command, kind])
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
        return new(
            process,
            await process.StandardOutput.ReadLineAsync()
                ?? throw new InvalidOperationException($"The {kind} server did not start."),
            connectionString
        );
    }

    /// <summary>The other side. It answers each line with the figure that it names, and ends with its input.</summary>
    public static async Task ServeAsync(string kind)
    {
        var connectionString = Console.ReadLine()!;
        Console.WriteLine(
            kind == Bare
                ? (await BareApi.StartAsync(connectionString)).Url
                : (await TandemNode.StartAsync(connectionString)).Url
        );
        while (await Task.Factory.StartNew(Console.ReadLine, TaskCreationOptions.LongRunning) is { } question)
        {
            Console.WriteLine(
                question == nameof(MemoryAsync) ? CollectAndWeigh() : System.Runtime.JitInfo.GetCompiledMethodCount()
            );
        }

        static long CollectAndWeigh()
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
            return Environment.WorkingSet;
        }
    }

    /// <summary>Resident, after a full collection.</summary>
    public Task<long> MemoryAsync() => AskAsync(nameof(MemoryAsync));

    public Task<long> CompiledMethodsAsync() => AskAsync(nameof(CompiledMethodsAsync));

    /// <summary>Or autovacuum would work through a set-up during whichever round came next.</summary>
    public async Task TidyAsync()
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

    private async Task<long> AskAsync(string question)
    {
        await process.StandardInput.WriteLineAsync(question);
        return Numbers.ParseId(await process.StandardOutput.ReadLineAsync())!.Value;
    }
}
