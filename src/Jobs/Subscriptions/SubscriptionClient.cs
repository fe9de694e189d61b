namespace Tandem.Jobs;

/// <summary>Gives the app's code the <see cref="SubscriptionService"/>, in the scope's unit of work.</summary>
internal sealed class SubscriptionClient(
    UnitOfWork work,
    SubscriptionService subscriptions,
    JobKinds kinds,
    ValueJson values
) : ISubscriptions
{
    public Task SaveAsync(string id, string events, object args, object? where = null, JobOptions? options = null)
    {
        var job = JobRequest.From(kinds.ForArgs(args.GetType()).Name, options) with { Args = values.ToArguments(args) };
        var definition = new SubscriptionDefinition(
            TandemJson.ToElement(events),
            job,
            values.ToNode(where)?.AsObject()
        );
        return subscriptions.SaveAsync(work, Names.Require(id, nameof(id)), definition, fromRest: false);
    }

    public Task<bool> DeleteAsync(string id) => subscriptions.DeleteAsync(work, id);
}
