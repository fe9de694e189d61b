namespace Tandem.Jobs;

internal sealed class NoopJobHandler : IJobHandler<NoopJob>
{
    public Task HandleAsync(NoopJob args, JobContext job, CancellationToken cancellationToken) => Task.CompletedTask;
}
