namespace Tandem.Tests;

/// <summary>Enqueues jobs over REST, waits for them, and reads their replies.</summary>
internal static class Probes
{
    /// <summary>A probe that calls a URL, with further members of a job request given as JSON text.</summary>
    public static JsonNode Calling(string url, string members = "")
    {
        var furtherMembers = members == "" ? "" : ", " + members;
        return JsonNode.Parse($$"""{"kind": "probe", "args": {"call": "{{url}}"}{{furtherMembers}} }""")!;
    }

    public static async Task<string[]> EnqueueAllAsync(this ApiClient api, IEnumerable<object> jobs)
    {
        var reply = await api.PostAsync("/api/jobs/bulk", new { jobs });
        var ids = reply.AssertStatus(202).Json["ids"]!.AsArray();
        return [.. ids.Select(id => (string)id!)];
    }

    /// <summary>Waits until exactly this many jobs of the queue are in the state.</summary>
    public static Task<ApiResponse> WaitForJobCountAsync(this ApiClient api, string queue, string state, int count) =>
        Eventually(
            () => api.GetAsync($"/api/queues/{queue}"),
            reply => reply[$"counts.{state}"] == Numbers.Format(count),
            $"{count} jobs of {queue} to be {state}"
        );

    /// <summary>
    /// Waits until the workers have run a job that was enqueued now, so whatever else they were going to start has
    /// had its chance.
    /// </summary>
    public static async Task SettleAsync(this ApiClient api)
    {
        var marker = new
        {
            kind = "noop",
            queue = "settle",
            concurrencyKey = "settle",
            delay = "100ms",
        };
        var id = await api.EnqueueAsync(marker);
        await api.WaitForJobAsync("succeeded", id);
    }

    /// <summary>The value at a dotted path in each of the job's attempts, or "" where there is none.</summary>
    public static string[] Attempts(this ApiResponse job, string path)
    {
        var count = job.Json["attempts"]!.AsArray().Count;
        return [.. Enumerable.Range(0, count).Select(index => job[$"attempts.{index}.{path}"] ?? "")];
    }

    public static DateTimeOffset Time(this ApiResponse answer, string path) => Instants.Parse(answer[path]!);
}
