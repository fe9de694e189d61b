namespace Tandem.Host;

/// <summary>Changes documents in the unit of work, with the app's middleware, rules and handlers.</summary>
internal sealed class StateWriter(
    UnitOfWork work,
    StateRules rules,
    StateCommitter committer,
    EventBus bus,
    Limits limits,
    IHttpContextAccessor request,
    IServiceProvider services
)
{
    // A longer patch could keep the others in its commit waiting.
    private const int MostSharedOperations = 50;

    private LoadShedder.Ticket? Ticket => request.HttpContext?.Features.Get<LoadShedder.Ticket>();

    /// <summary>For a request that does nothing else. If none of the app's code has a say, the write shares a commit with its contemporaries.</summary>
    public async Task<StateDocument> ChangeAloneAsync(string key, StateEdit edit)
    {
        var canShare =
            !work.HasWork
            && edit.Targets.Count <= MostSharedOperations
            && rules.Known.For(key).IsPlain
            && !bus.HasHandlers<StateChanged>(key);
        return canShare && await committer.TryCommitAsync(key, Metered(edit)) is { } written
            ? written.ToDocument()
            : await ChangeAsync(key, edit);
    }

    public async Task<StateDocument> ChangeAsync(string key, StateEdit edit)
    {
        var locks = await StateLocks.TakeAsync(work, key);
        var policy = (await rules.AtAsync(locks.Revision, work)).For(key);
        var next = new NextVersion(locks[key]!.Current, Metered(edit), policy);
        foreach (var middleware in policy.Middleware)
        {
            var change = new StateChange(key, next.Before?.DeepClone(), next.Draft.Value, services)
            {
                IsDelete = !next.Draft.Exists,
            };
            await middleware.Run(change);
            if (change.VetoReason is { } reason)
            {
                throw new TandemException(ErrorCodes.WriteVetoed, reason).WithData("key", key);
            }

            // Read anew, since the app's value may be part of another tree or hold any CLR object.
            next.Revise(change.IsDelete ? default : Draft.Of(TandemJson.Node(TandemJson.Write(change.Value))));
        }

        if (next.Draft.Exists)
        {
            await policy.ValidateAsync(next.Draft.Value, services);
        }

        // The app's code may have flushed the unit, which keeps the lock but forgets the document.
        var version = next.WriteTo((await StateLocks.TakeAsync(work, key))[key]!, limits);
        var written = version.ToDocument();
        if (bus.HasHandlers<StateChanged>(key))
        {
            // The event may keep both versions until the commit.
            Ticket?.HoldValues(NextVersion.WeightOf(version.Row.Value));
            await services
                .GetRequiredService<IEvents>()
                .PublishAsync(new StateChanged(key, written.Version, next.Before, written.Value?.DeepClone()));
        }

        return written;
    }

    private StateEdit Metered(StateEdit edit) => edit with { Ticket = Ticket };
}
