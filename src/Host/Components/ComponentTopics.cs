namespace Tandem.Host;

/// <summary>A topic is turned into the keys of the caller's own and shared instances, so no other instance is ever offered to its stream.</summary>
internal sealed class ComponentTopics(
    ComponentCatalog catalog,
    Instances instances,
    ComponentRefresher refresher,
    ErrorHandler errors,
    IServiceScopeFactory scopes
) : TopicSource(LogKinds.Component, null)
{
    public override bool HasEvents => true;

    public override async ValueTask<Topic[]> AdmitAsync(Topic topic, HttpContext context)
    {
        if (topic.IsExact)
        {
            var instance = await instances.AdmitAsync(topic.Pattern, context);
            return
            [
                topic with
                {
                    Pattern = instance.Key,
                    Watches = await refresher.WatchAsync(
                        instance,
                        context.RequestServices.GetRequiredService<UnitOfWork>()
                    ),
                },
            ];
        }

        var (component, name) = topic.Pattern.Split(':', 2) is [var first, var second]
            ? (first, second)
            : (topic.Pattern, "*");
        List<Topic> topics = [];
        foreach (
            var definition in component.Contains('*')
                ? (await catalog.UsableAsync(Caller.Of(context), context.RequestServices)).FindAll(usable =>
                    Names.Matches(component, usable.Name)
                )
                : [await instances.RequireAsync(component, Caller.Of(context), context.RequestServices)]
        )
        {
            // A policy may depend on the instance, and cannot be asked again for each frame.
            if (definition.Guard.Policies.Any())
            {
                _ = component.Contains('*')
                    ? true
                    : throw FieldErrors.Single(
                        "topics",
                        $"'{definition.Name}' has a policy, so its instances must be named one by one."
                    );
                continue;
            }

            topics.Add(topic with { Pattern = (await instances.AdmitAsync(definition, name, context)).Key });
        }

        return [.. topics];
    }

    public override Task<List<(string Name, int Bytes)>> SizesAsync(ISqlSession session, string[] names) =>
        StateStore.SizesAsync(session, names);

    public override bool IsEvent(LogEntry entry) => entry.Data is not null;

    public override TopicValue EventIn(LogEntry entry) =>
        new(
            entry.Name,
            entry.Position,
            Json(new { id = IdIn(entry.Name), @event = TandemJson.Element(entry.Data!) }),
            _ => true
        )
        {
            IsEvent = true,
        };

    public override async Task<IEnumerable<TopicValue>> LoadAsync(ISqlSession session, string[] names)
    {
        await using var scope = scopes.CreateAsyncScope();
        return (await StateStore.LatestAsync(session, names)).ConvertAll(row => new TopicValue(
            row.Key,
            row.Version,
            FrameOf(row, scope.ServiceProvider),
            _ => true
        ));
    }

    private static string IdIn(string key) => key[(key.IndexOf(':') + 1)..];

    private byte[] FrameOf(StateRow row, IServiceProvider services)
    {
        var id = IdIn(row.Key);
        var version = row.Version;
        if (row.Value is null)
        {
            return Json(
                new
                {
                    id,
                    version,
                    deleted = true,
                }
            );
        }

        try
        {
            var (component, name) = Instance.Split(id);
            var live = new LiveComponent(new(catalog.Find(component)!, name, null), services);
            live.Load(row);
            return Json(
                new
                {
                    id,
                    version,
                    state = live.Show(live.State),
                }
            );
        }
        catch (Exception exception)
        {
            // One instance must not hold up the node's streams. Its client learns the cause when it reads.
            errors.Handle(exception, new("component topic", "stream"));
            return Json(new { id, version });
        }
    }
}
