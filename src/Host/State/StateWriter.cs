namespace Tandem.Host;

/// <summary>Changes documents in the unit of work, with the app's middleware, rules and handlers.</summary>
internal sealed class StateWriter(
    UnitOfWork work,
    StateRules rules,
    StateCommitter committer,
    EventBus bus,
    Limits limits,
    IHttpContextAccessor httpContextAccessor,
    IServiceProvider services
)
{
    // A longer JSON Patch could keep the other writers in its commit waiting.
    private const int MaxPatchOperationsInSharedCommit = 50;

    private LoadShedder.Ticket? Ticket => httpContextAccessor.HttpContext?.Features.Get<LoadShedder.Ticket>();

    /// <summary>
    /// For a request that does nothing else. If none of the app's code has to run for the write, it shares a commit
    /// with concurrent ones, and is durable when this returns.
    /// </summary>
    public async Task<StateDocument> ChangeAloneAsync(string key, StateEdit edit)
    {
        if (CanShareCommit(key, edit) && await committer.TryCommitAsync(key, WithTicket(edit)) is { } written)
        {
            return written.ToDocument();
        }

        return await ChangeAsync(key, edit);
    }

    /// <summary>A write's life, as steps in order. It commits with the unit of work.</summary>
    public async Task<StateDocument> ChangeAsync(string key, StateEdit edit)
    {
        var locks = await StateLocks.TakeAsync(work, key);
        var ruleSet = await rules.AtRevisionAsync(locks.RulesRevision, work);
        var policy = ruleSet.PolicyFor(key);
        var next = new NextVersion(locks[key]!.Current, WithTicket(edit), policy);
        foreach (var middleware in policy.Middleware)
        {
            await RunMiddlewareAsync(middleware, key, next);
        }

        if (next.Draft.Exists)
        {
            await policy.ValidateAsync(next.Draft.Value, services);
        }

        // The app's code may have flushed the unit, which keeps the lock but forgets the document. If not, this is
        // free.
        locks = await StateLocks.TakeAsync(work, key);
        var written = next.WriteTo(locks[key]!, limits);
        var document = written.ToDocument();
        if (bus.HasHandlers<StateChanged>(key))
        {
            // The event may keep both versions in memory until the commit.
            Ticket?.ChargeValues(NextVersion.WeightOf(written.Row.Value));
            var changed = new StateChanged(key, document.Version, next.Before, document.Value?.DeepClone());
            await services.GetRequiredService<IEvents>().PublishAsync(changed);
        }

        return document;
    }

    // The cached rules may be outdated, so the committer asks again once it holds the lock.
    private bool CanShareCommit(string key, StateEdit edit) =>
        !work.HasWork
        && edit.Targets.Count <= MaxPatchOperationsInSharedCommit
        && rules.Cached.PolicyFor(key).AllowsSharedCommit
        && !bus.HasHandlers<StateChanged>(key);

    private async Task RunMiddlewareAsync(StateMiddleware middleware, string key, NextVersion next)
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

        // Written and parsed again, since the app's value may be part of another tree or hold any CLR object.
        next.SetDraft(change.IsDelete ? Draft.Deleted : Draft.Of(TandemJson.ParseNode(TandemJson.Write(change.Value))));
    }

    private StateEdit WithTicket(StateEdit edit) => edit with { Ticket = Ticket };
}
