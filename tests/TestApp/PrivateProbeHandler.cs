namespace TestApp;

public sealed class PrivateProbeHandler : IJobHandler<PrivateProbe>
{
    public Task HandleAsync(PrivateProbe args, JobContext job, CancellationToken cancellationToken)
    {
        job.SetResult(args.Level);
        return Task.CompletedTask;
    }
}
