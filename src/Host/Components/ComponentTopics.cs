namespace Tandem.Host;

/// <summary>
/// Lets a stream follow components. Each topic is turned into the keys of the caller's own instances and the shared
/// ones, so no other instance is ever offered to that stream.
/// </summary>
internal sealed class ComponentTopics(
    ComponentCatalog catalog,
    InstanceResolver instances,
    ComponentRefresher refresher,
    ErrorHandler errors,
    IServiceScopeFactory scopes
) : TopicSource(LogKinds.Component, null)
{
    public override bool HasEvents => true;

    public override async ValueTask<Topic[]> AdmitAsync(Topic topic, HttpContext context)
    {
        if (!topic.IsExact)
        {
            return await AdmitPatternAsync(topic, context);
        }

        var instance = await instances.AdmitAsync(topic.Pattern, context);
        var work = context.RequestServices.GetRequiredService<UnitOfWork>();
        var bindingId = await refresher.WatchAsync(instance, work);
        return [topic with { Pattern = instance.Key, BoundPollId = bindingId }];
    }

    public override Task<List<(string Name, int Bytes)>> SizesAsync(ISqlSession session, string[] names) =>
        StateStore.SizesAsync(session, names);

    // A broadcast's entry has data. That of a change of state has none.
    public override bool IsEvent(LogEntry entry) => entry.Data is not null;

    public override TopicValue ToEventValue(LogEntry entry)
    {
        var frame = ToJsonBytes(new { id = IdOf(entry.Name), @event = TandemJson.ParseElement(entry.Data!) });
        return new TopicValue(entry.Name, entry.Position, frame, IsVisibleTo) { IsEvent = true };
    }

    public override async Task<IEnumerable<TopicValue>> LoadAsync(ISqlSession session, string[] names)
    {
        await using var scope = scopes.CreateAsyncScope();
        var services = scope.ServiceProvider;
        var rows = await StateStore.ReadLatestAsync(session, names);
        return rows.ConvertAll(row => new TopicValue(row.Key, row.Version, FrameOf(row, services), IsVisibleTo));
    }

    // Access was checked when the topic was turned into keys.
    private static bool IsVisibleTo(Caller caller) => true;

    private static string IdOf(string key) => key[(key.IndexOf(':') + 1)..];

    private async Task<Topic[]> AdmitPatternAsync(Topic topic, HttpContext context)
    {
        var parts = topic.Pattern.Split(':', 2);
        var componentPattern = parts[0];
        var namePattern = parts.Length == 2 ? parts[1] : "*";

        List<Topic> topics = [];
        foreach (var definition in await FindComponentsAsync(componentPattern, context))
        {
            // A policy may depend on the instance, and cannot be asked again for each frame. So a wildcard passes over
            // such a component, and a pattern that names it is refused.
            if (!definition.Guard.Policies.Any())
            {
                var instance = await instances.AdmitAsync(definition, namePattern, context);
                topics.Add(topic with { Pattern = instance.Key });
            }
            else if (!componentPattern.Contains('*'))
            {
                throw FieldErrors.Single(
                    "topics",
                    $"'{definition.Name}' has a policy, so its instances must be named one by one."
                );
            }
        }

        return [.. topics];
    }

    private async Task<List<ComponentDefinition>> FindComponentsAsync(string pattern, HttpContext context)
    {
        var caller = Caller.Of(context);
        if (!pattern.Contains('*'))
        {
            return [await instances.RequireComponentAsync(pattern, caller, context.RequestServices)];
        }

        var allowed = await catalog.AllowedComponentsAsync(caller, context.RequestServices);
        return allowed.FindAll(definition => Names.Matches(pattern, definition.Name));
    }

    private byte[] FrameOf(StateRow row, IServiceProvider services)
    {
        var id = IdOf(row.Key);
        var version = row.Version;
        if (row.Value is null)
        {
            var deletion = new
            {
                id,
                version,
                deleted = true,
            };
            return ToJsonBytes(deletion);
        }

        try
        {
            var (component, name) = Instance.SplitId(id);
            var live = new LiveComponent(new Instance(catalog.Find(component)!, name, Owner: null), services);
            live.Load(row);

            var change = new
            {
                id,
                version,
                state = live.ToPublicJson(live.State),
            };
            return ToJsonBytes(change);
        }
        catch (Exception exception)
        {
            // One instance must not hold up the node's streams. Its client learns the cause when it reads.
            errors.Handle(exception, new ErrorOrigin("component topic", "stream"));
            return ToJsonBytes(new { id, version });
        }
    }
}
