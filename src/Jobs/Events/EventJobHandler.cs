namespace Tandem.Jobs;

internal sealed class EventJobHandler(IEvents events) : IJobHandler<EventJob>
{
    public async Task HandleAsync(EventJob args, JobContext job, CancellationToken cancellationToken) =>
        job.SetResult(new { id = (await events.PublishAsync(args.Name, args.Data)).Id });
}
