using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;

namespace Tandem.Host;

/// <summary>An instance's object and state during one call.</summary>
internal sealed class LiveComponent
{
    private readonly IServiceProvider _services;
    private readonly StateJson _json;
    private object?[] _saved = [];

    public LiveComponent(Instance instance, IServiceProvider services)
    {
        // Resolved now, because a view shows the state after its scope has ended.
        _json = services.GetRequiredService<StateJson>();
        Instance = instance;
        _services = services;
        Object = (IComponentObject)services.GetRequiredService(instance.Definition.Type);
        Object.Attach(this);
    }

    public Instance Instance { get; }

    public IComponentObject Object { get; }

    public object State
    {
        get => field ?? throw new InvalidOperationException("A component has no state before it is mounted.");
        set;
    }

    public long Version { get; set; }

    public List<ComponentEvent> Raised { get; } = [];

    private ComponentDefinition Definition => Instance.Definition;

    /// <summary>The properties in which a state differs from the one of the last <see cref="Remember"/>.</summary>
    public JsonPropertyInfo[] ChangedIn(object state) =>
        [.. Definition.Properties.Where((property, index) => !Equals(_saved[index], Comparable(property, state)))];

    public void Remember() => _saved = Definition.Properties.SelectArray(property => Comparable(property, State));

    /// <summary>A value as callers see it, without its server-only properties.</summary>
    public JsonElement Show(object? value) => _json.Show(value);

    public void Raise(string name, object? data, bool isBroadcast)
    {
        var raised = new ComponentEvent(Names.Require(name, nameof(name)), Show(data));
        if (isBroadcast)
        {
            var work = _services.GetRequiredService<UnitOfWork>();
            work.Pending<Broadcasts>().Add((Instance.Key, TandemJson.Write(raised)));
            work.Owner.Observer?.Invoke(raised);
        }
        else
        {
            Raised.Add(raised);
        }
    }

    /// <summary>Reads the stored form, <c>{"v": 1, "state": {…}}</c>.</summary>
    public void Load(StateRow row)
    {
        var options = _json.Stored;
        try
        {
            var stored = TandemJson.Element(row.Value!);
            var version = stored.GetProperty("v").GetInt32();
            var json = stored.GetProperty("state");
            Version = row.Version;
            State =
                version > Definition.Options.StateVersion ? throw new JsonException("A newer build has written it.")
                : version == Definition.Options.StateVersion
                && Array.TrueForAll(Definition.Properties, property => json.TryGetProperty(property.Name, out _))
                    ? json.Deserialize(Definition.StateType, options)!
                : Complete(Upgraded((JsonObject)TandemJson.Node(json)!, version))
                    .Deserialize(Definition.StateType, options)!;
        }
        catch (Exception exception)
            when (exception
                    is JsonException
                        or CryptographicException
                        or InvalidOperationException
                        or KeyNotFoundException
                        or FormatException
            )
        {
            throw new TandemException(
                ErrorCodes.StateUnreadable,
                $"The stored state of '{Instance.Id}' cannot be read. {exception.Message}",
                exception
            ).WithOperation($"load {Definition.Name}", "component");
        }
    }

    /// <summary>Gives the members that are missing their initial values.</summary>
    public JsonObject Complete(JsonObject state)
    {
        var initial = JsonSerializer
            .SerializeToNode(Object.Initial, Definition.StateType, Definition.Values.Stored)!
            .AsObject();
        Array.ForEach(Definition.Properties, property =>
            state.TryAdd(property.Name, initial[property.Name]?.DeepClone())
        );
        return state;
    }

    public string Store(object state, Limits limits)
    {
        var stateJson = Definition.Values.WriteAs(state, Definition.StateType, _json.Stored);
        var json = $$"""{"v":{{Numbers.Text(Definition.Options.StateVersion)}},"state":{{stateJson}}}""";
        return Encoding.UTF8.GetByteCount(json) <= limits.DocumentBytes
            ? json
            : throw Limits.Exceeded(
                ErrorCodes.TooLarge,
                "The state's size in bytes",
                limits.DocumentBytes,
                nameof(Limits.DocumentBytes)
            );
    }

    // Records compare their lists by reference, which would miss a change inside one and see a change in an equal copy.
    private object? Comparable(JsonPropertyInfo property, object state)
    {
        var value = property.Get!(state);
        if (value is null or IConvertible)
        {
            return value;
        }

        // The property's own converter may be all that can write its value.
        if (property.CustomConverter is not null)
        {
            return JsonSerializer
                .SerializeToNode(state, Definition.StateType, Definition.Values.Stored)![property.Name]
                ?.ToJsonString();
        }

        try
        {
            return JsonSerializer.Serialize(value, property.PropertyType, Definition.Values.Whole);
        }
        catch (ValueLossException)
        {
            // It counts as changed, so that storing it says what is wrong.
            return new object();
        }
    }

    private JsonObject Upgraded(JsonObject state, int version)
    {
        if (version < Definition.Options.StateVersion)
        {
            Object.Upgrade(state, version);
        }

        return state;
    }

    // Buffered, so that they follow the change of state in the log.
    private sealed class Broadcasts : List<(string Key, string Json)>, IPendingWrites
    {
        public async Task FlushAsync(UnitOfWork work)
        {
            await work.FlushAsync<StateLocks>();
            LogStore.Append(
                work,
                LogKinds.Component,
                this.SelectArray(one => one.Key),
                this.SelectArray(one => (string?)one.Json)
            );
        }
    }
}
