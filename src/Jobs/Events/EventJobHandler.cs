namespace Tandem.Jobs;

/// <summary>Runs the built-in job that publishes an event.</summary>
internal sealed class EventJobHandler(IEvents events) : IJobHandler<EventJob>
{
    public async Task HandleAsync(EventJob args, JobContext job, CancellationToken cancellationToken)
    {
        var publication = await events.PublishAsync(args.Name, args.Data);
        job.SetResult(new { id = publication.Id });
    }
}
