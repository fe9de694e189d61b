using System.Text.Json;

namespace Tandem.Jobs;

[Job("noop", OpenToRest = true)]
internal sealed record NoopJob
{
    /// <summary>Callers label their probes with whatever they like.</summary>
    [System.Text.Json.Serialization.JsonExtensionData]
    public Dictionary<string, JsonElement>? Labels { get; init; }
}

internal sealed class NoopJobHandler : IJobHandler<NoopJob>
{
    public Task HandleAsync(NoopJob args, JobContext job, CancellationToken cancellationToken) => Task.CompletedTask;
}

[Job(Kind, OpenToRest = true)]
internal sealed record EventJob(string Name, JsonElement? Data = null) : ISelfChecking
{
    public const string Kind = "event";

    public void Check(FieldErrors errors) => errors.Add("name", Names.Problem(Name));
}

internal sealed class EventJobHandler(IEvents events) : IJobHandler<EventJob>
{
    public async Task HandleAsync(EventJob args, JobContext job, CancellationToken cancellationToken) =>
        job.SetResult(new { id = (await events.PublishAsync(args.Name, args.Data)).Id });
}
