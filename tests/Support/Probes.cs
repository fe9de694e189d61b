namespace Tandem.Tests;

internal static class Probes
{
    /// <summary>A probe that calls a URL, with further members of a job request given as JSON text.</summary>
    public static JsonNode Calling(string url, string members = "") =>
        JsonNode.Parse(
            $$"""{"kind": "probe", "args": {"call": "{{url}}"}{{(members == "" ? "" : ", " + members)}} }"""
        )!;

    public static async Task<string[]> EnqueueAllAsync(this Api api, IEnumerable<object> jobs) =>
        [
            .. (await api.PostAsync("/api/jobs/bulk", new { jobs })).Is(202).Json["ids"]!
                .AsArray()
                .Select(id => (string)id!),
        ];

    public static Task<Answer> CountInAsync(this Api api, string queue, string state, int count) =>
        Eventually(
            () => api.GetAsync($"/api/queues/{queue}"),
            reply => reply[$"counts.{state}"] == Numbers.Text(count),
            $"{count} jobs of {queue} to be {state}"
        );

    /// <summary>Waits until the workers have run a job that was enqueued now, so whatever else they were going to start has had its chance.</summary>
    public static async Task SettleAsync(this Api api) =>
        await api.JobInAsync(
            "succeeded",
            await api.EnqueueAsync(
                new
                {
                    kind = "noop",
                    queue = "settle",
                    concurrencyKey = "settle",
                    delay = "100ms",
                }
            )
        );

    public static string[] Attempts(this Answer job, string path) =>
        [
            .. Enumerable
                .Range(0, job.Json["attempts"]!.AsArray().Count)
                .Select(index => job[$"attempts.{index}.{path}"] ?? ""),
        ];

    public static DateTimeOffset Time(this Answer answer, string path) => Instants.Parse(answer[path]!);
}
