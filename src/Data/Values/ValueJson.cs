using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Tandem.Data;

/// <summary>
/// How one host reads and writes its app's values: in the format of <see cref="TandemJson"/>, with the app's
/// converters, and without losing anything in silence. All sets of options here agree on the JSON of a value.
/// </summary>
internal sealed class ValueJson
{
    /// <summary>Without converters, for where no host is at hand.</summary>
    public static readonly ValueJson Default = new([], []);

    private readonly AppConverters _converters;
    private readonly ConcurrentDictionary<Type, bool> _needsTrialRead = new();

    /// <param name="converters">Those that the app gave to Tandem.</param>
    /// <param name="routeConverters">Those of the app's own routes, for types that cannot do without.</param>
    public ValueJson(IReadOnlyList<JsonConverter> converters, IReadOnlyList<JsonConverter> routeConverters)
    {
        _converters = new AppConverters(converters, routeConverters, readsStoredJson: true);
        Stored = CreateOptions(_converters, contract => ValueContracts.Complete(contract, HasConverter));
        Whole = Extend(Stored, contract => LossGuard.GuardWhole(contract, Stored));
        Report = Extend(Stored, contract => LossGuard.GuardReport(contract, Stored));

        var inputConverters = new AppConverters(converters, routeConverters, readsStoredJson: false);
        Input = CreateOptions(inputConverters, contract => ValueContracts.CompleteForInput(contract, HasConverter));
    }

    /// <summary>Reads what the app's own code wrote, also into members that have no public setter.</summary>
    public JsonSerializerOptions Stored { get; }

    /// <summary>Writes a value that may be read back, and refuses one that would come back changed.</summary>
    public JsonSerializerOptions Whole { get; }

    /// <summary>
    /// Writes a value that is only read as JSON, such as a result. Its private state does not matter.
    /// </summary>
    public JsonSerializerOptions Report { get; }

    /// <summary>Reads what a REST caller sent, and refuses members that only the app's own code may set.</summary>
    public JsonSerializerOptions Input { get; }

    public static JsonSerializerOptions Extend(JsonSerializerOptions options, Action<JsonTypeInfo> modifier)
    {
        var extended = new JsonSerializerOptions(options)
        {
            TypeInfoResolver = options.TypeInfoResolver!.WithAddedModifier(modifier),
        };
        extended.MakeReadOnly();
        return extended;
    }

    /// <summary>Serializes, and turns a guard's objection or a failure into an error that names the member.</summary>
    public static string Serialize(object? value, Type type, JsonSerializerOptions options)
    {
        try
        {
            return JsonSerializer.Serialize(value, type, options);
        }
        catch (ValueLossException loss)
        {
            throw Refusal(value!.GetType(), loss.Path, loss.Message);
        }
        catch (Exception exception) when (exception is not (TandemException or OperationCanceledException))
        {
            if (new WriteFailureSearch(options).Find(value, type) is not { } failure)
            {
                throw;
            }

            throw Refusal(value!.GetType(), failure.Path, failure.Message, exception);
        }
    }

    public bool HasConverter(Type type) => _converters.CanConvert(type);

    /// <summary>Why no value of a type can be read back, with the member and a remedy. Null if some can.</summary>
    public string? FindTypeError(Type type) => new TypeCheck(Stored, skipsNullable: true).FindError(type);

    /// <summary>For a value that Tandem itself will read back as <paramref name="type"/>.</summary>
    public string WriteAs(object? value, Type type) => WriteAs(value, type, Whole);

    /// <summary>The same with options that extend <see cref="Whole"/>.</summary>
    public string WriteAs(object? value, Type type, JsonSerializerOptions options)
    {
        var json = Serialize(value, type, options);
        if (_needsTrialRead.GetOrAdd(type, static (type, values) => values.FindUnreadablePart(type) is not null, this))
        {
            RequireReadable(json, type, options);
        }

        return json;
    }

    /// <summary>For a value whose reader chooses the type, such as a document.</summary>
    public string Write(object? value) => Serialize(value, typeof(object), Whole);

    public JsonElement ToElement(object? value) => TandemJson.ParseElement(Write(value));

    public JsonNode? ToNode(object? value) => TandemJson.ParseNode(Write(value));

    /// <summary>For a job's arguments inside a definition.</summary>
    public JsonElement ToArguments(object args) => TandemJson.ParseElement(WriteAs(args, args.GetType()));

    public string WriteReport(object? value) => Serialize(value, typeof(object), Report);

    /// <summary>
    /// Reads a value as a type that its writer never named. So only now can it show that the type cannot be read at all.
    /// JSON that merely does not fit the type is a <see cref="JsonException"/>.
    /// </summary>
    public T? Read<T>(JsonNode value)
    {
        try
        {
            return value.Deserialize<T>(Stored);
        }
        catch (Exception exception) when (exception is NotSupportedException or InvalidOperationException)
        {
            if (FindUnreadablePart(typeof(T)) is not { } error)
            {
                throw;
            }

            throw new TandemException(ErrorCodes.Invalid, error, exception);
        }
    }

    private static JsonSerializerOptions CreateOptions(AppConverters converters, Action<JsonTypeInfo> modifier)
    {
        var options = new JsonSerializerOptions(TandemJson.Options);
        options.Converters.Insert(0, converters);
        options.Converters.Add(new BigIntegerConverter());
        options.Converters.Add(new CollectionConverters());
        return Extend(options, modifier);
    }

    private static TandemException Refusal(Type root, string? path, string error, Exception? cause = null)
    {
        var member = path?.TrimStart('$') ?? "";
        return new TandemException(
            ErrorCodes.Invalid,
            $"{TypeNames.Of(root)}{member} would not arrive whole. {error}",
            cause
        );
    }

    private string? FindUnreadablePart(Type type) => new TypeCheck(Stored, skipsNullable: false).FindError(type);

    // An unreadable part does no harm while it is null or empty, so only the value can tell.
    private void RequireReadable(string json, Type type, JsonSerializerOptions options)
    {
        try
        {
            JsonSerializer.Deserialize(json, type, options);
        }
        catch (Exception exception) when (exception is NotSupportedException or InvalidOperationException)
        {
            var error = FindUnreadablePart(type);
            throw new TandemException(ErrorCodes.Invalid, error!, exception);
        }
    }
}
