using System.Reflection;

namespace Tandem.Host;

/// <summary>Loads, mounts, saves and unmounts instances in the unit of work.</summary>
internal sealed class ComponentKeeper(
    UnitOfWork work,
    Database database,
    Limits limits,
    EventBus bus,
    InstanceLock instanceLock,
    IServiceProvider services
)
{
    /// <summary>Without a lock, unless the instance has to be mounted.</summary>
    public async Task<LiveComponent> ReadAsync(Instance instance, CallArguments initialData = default) =>
        await FindAsync(instance) ?? (await LockAsync(instance, default, initialData, mounts: true))!;

    public async Task<LiveComponent?> FindAsync(Instance instance)
    {
        var row = work.PendingOrNull<StateLocks>()?[instance.Key]?.Current
            ?? await StateStore.FindAndKeepAsync(
                work.HasWork ? work : database,
                instance.Key,
                instance.Definition.Keeping
            );
        return row?.Value is null ? null : await HydrateAsync(instance, row);
    }

    /// <summary>Waits until the calls before have committed. Returns null only for an instance that is neither mounted nor to be.</summary>
    public async Task<LiveComponent?> LockAsync(
        Instance instance,
        Precondition expected,
        CallArguments initialData = default,
        bool mounts = true
    )
    {
        var row = await RowAsync(instance);
        expected.Check(row with { Key = instance.Id });
        var live =
            row.Value is not null ? await HydrateAsync(instance, row)
            : mounts ? await MountAsync(instance, row.Version, initialData)
            : null;
        live?.Remember();
        return live;
    }

    /// <summary>Once after <see cref="LockAsync"/>: validates and stores the properties that differ, and tells the component of each. A state that is the same makes no new version.</summary>
    public async Task SaveAsync(LiveComponent live, object state)
    {
        var definition = live.Instance.Definition;
        var old = live.State;
        var changed = live.ChangedIn(state ?? throw new InvalidOperationException("The new state is null."));
        if (changed.Length == 0)
        {
            if (!ReferenceEquals(state, old))
            {
                // The change may be in a member that cannot be stored, which must not pass for no change.
                definition.Values.WriteAs(state, definition.StateType);
            }

            await StateStore.FindAndKeepAsync(work, live.Instance.Key, definition.Keeping);
            return;
        }

        // Only these, so that a form can be filled in field by field.
        var errors = new FieldErrors();
        await new ObjectValidator(
            services,
            changed.SelectArray(property => DocumentPath.Parse(DocumentPath.PointerOf([property.Name])))
        ).CheckAsync(state, errors);
        errors.ThrowIfAny();

        await WriteAsync(live, state);
        foreach (var property in definition.HearsUpdates ? changed : [])
        {
            await NotifyAsync(live, "updated", () =>
                live.Object.OnUpdatedAsync(
                    (property.AttributeProvider as MemberInfo)?.Name ?? property.Name,
                    property.Get!(old),
                    property.Get!(state)
                )
            );
        }
    }

    /// <summary>Returns false if it was not mounted. State that cannot be read goes too, so that its user can start afresh.</summary>
    public async Task<bool> UnmountAsync(Instance instance, Precondition expected)
    {
        var row = await RowAsync(instance);
        expected.Check(row with { Key = instance.Id });
        if (row.Value is null)
        {
            return false;
        }

        if (instance.Definition.HearsUnmount)
        {
            var live = new LiveComponent(instance, services);
            await NotifyAsync(live, "unmount", () =>
            {
                live.Load(row);
                return live.Object.OnUnmountAsync();
            });
        }

        Advance(await StateOfAsync(instance), null, new(0, null, KeepsExpiry: false));
        Announce(new ComponentUnmounted(instance.Reference));
        return true;
    }

    public void Announce<TEvent>(TEvent @event)
        where TEvent : ISystemEvent
    {
        if (bus.HasHandlers<TEvent>(@event.Subject))
        {
            work.AfterCommit(() => bus.RaiseAsync(@event));
        }
    }

    private static void Advance(LockedState state, string? json, StateRetention keeping)
    {
        state.LogKind = LogKinds.Component;
        state.Advance(json, keeping, null);
    }

    private ValueTask<LockedState> StateOfAsync(Instance instance) => StateLocks.TakeUnruledAsync(work, instance.Key);

    private async ValueTask<StateRow> RowAsync(Instance instance)
    {
        await instanceLock.EnterAsync(instance.Key, work);
        return (await StateOfAsync(instance)).Current;
    }

    private async Task<LiveComponent> HydrateAsync(Instance instance, StateRow row)
    {
        var live = new LiveComponent(instance, services);
        live.Load(row);
        live.State = instance.Definition.Hydrates ? await live.Object.HydrateAsync(live.State) : live.State;
        return live;
    }

    private async Task<LiveComponent> MountAsync(Instance instance, long version, CallArguments initialData)
    {
        var definition = instance.Definition;
        var errors = new FieldErrors();
        var live = new LiveComponent(instance, services) { Version = version };
        await RequireRoomAsync(instance);
        live.State = live.Object.Initial;
        if (definition.Mount is { } mount)
        {
            var values = mount.Bind(initialData, errors);
            await mount.ValidateAsync(values, instance, services, errors);
            errors.ThrowIfAny();
            var made = await mount.InvokeAsync(live.Object, values, services, instance.Aborted);
            live.State = (made as IActionOutcome)?.State
                ?? made
                ?? throw new InvalidOperationException("The initial state is null.");
        }

        await WriteAsync(live, live.State);
        live.State = definition.Hydrates ? await live.Object.HydrateAsync(live.State) : live.State;
        Announce(new ComponentMounted(instance.Reference));
        return live;
    }

    private async Task RequireRoomAsync(Instance instance)
    {
        var options = instance.Definition.Options;
        if (instance.Owner is { } owner)
        {
            await work.FlushAsync<StateLocks>();
            work.Queue(AdvisoryLocks.OnCaller(owner));
            if (await StateStore.CountAsync(work, instance.KeyPrefix) >= options.MaxInstances)
            {
                throw new TandemException(
                    ErrorCodes.TooManyInstances,
                    $"The caller has {options.MaxInstances} instances of '{options.Name}' already. Unmount one first."
                );
            }
        }

        // Nobody owns a shared instance, and a visitor can become another, so for those it is the pace that is limited.
        if (
            instance is { Http: not null } and ({ Owner: null } or { Caller.Credential: Credential.None })
            && await services
                .GetRequiredService<RateWindows>()
                .CountAsync($"mount {instance.Payer}", TimeSpan.FromDays(1))
                is var window
            && window.Calls > limits.MountsPerDay
        )
        {
            throw Limits
                .Exceeded(
                    ErrorCodes.TooManyInstances,
                    "The number of instances that the caller has mounted today",
                    limits.MountsPerDay,
                    nameof(Limits.MountsPerDay)
                )
                .WithRetryDelay(window.Left);
        }
    }

    private async Task WriteAsync(LiveComponent live, object state)
    {
        var definition = live.Instance.Definition;
        var locked = await StateOfAsync(live.Instance);
        if (locked.Current.Version != live.Version)
        {
            throw new InvalidOperationException(
                $"'{live.Instance.Id}' was changed from inside its own call, and that change would be lost. Return the new state instead."
            );
        }

        Advance(locked, live.Store(state, limits), definition.Keeping);
        live.State = state;
        live.Version = locked.Current.Version;
    }

    private async Task NotifyAsync(LiveComponent live, string hook, Func<Task> run)
    {
        // What the call itself has left to do must fail the call, not the hook.
        await work.FlushAllAsync();
        await work.GetConnectionAsync();
        try
        {
            await work.NestAsync(run);
        }
        catch (Exception exception) when (ErrorClassifier.CodeOf(exception) != ErrorCodes.DatabaseUnavailable)
        {
            services
                .GetRequiredService<ErrorHandler>()
                .Handle(exception, new($"{live.Instance.Definition.Name} {hook}", "component hook"));
        }
    }
}
