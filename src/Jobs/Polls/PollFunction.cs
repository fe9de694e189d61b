using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Tandem.Jobs;

/// <summary>The app's code behind a poll.</summary>
internal sealed class PollFunction
{
    /// <summary>A binding to a user fills the string parameter of this name.</summary>
    private const string UserParameter = "user";

    private readonly AppMethod _method;
    private readonly ValueJson _json;
    private readonly ParameterResolver[] _resolvers;

    public PollFunction(AppMethod method, IServiceProvider services)
    {
        _method = method;
        _json = services.GetRequiredService<ValueJson>();
        Arguments = Array.FindAll(method.Parameters, parameter =>
            parameter.ParameterType != typeof(CancellationToken) && !AppMethod.IsService(parameter, services)
        );
        _resolvers = method.Parameters.SelectArray(ResolverFor);
    }

    private delegate object? ParameterResolver(IServiceProvider scope, JsonElement? arguments, CancellationToken token);

    /// <summary>The parameters that are neither services nor a token. A binding gives their values.</summary>
    public ParameterInfo[] Arguments { get; }

    public bool ReturnsValue => _method.ResultType != typeof(void);

    /// <summary>Checks arguments, and writes them in one form, so that equal ones give the same binding.</summary>
    public JsonElement Bind(object? arguments, string? user)
    {
        var byName = JsonBinder.Bind<Dictionary<string, JsonElement>>(_json.ToElement(arguments ?? new { }));
        var unused = new Dictionary<string, JsonElement>(byName, StringComparer.OrdinalIgnoreCase);

        // JSON that the app passes on as it is may come from a REST caller, so it is read as input.
        var options = arguments is JsonElement or JsonNode ? _json.Input : _json.Stored;
        var errors = new FieldErrors();
        var bound = new JsonObject();
        foreach (var parameter in Arguments)
        {
            var name = parameter.Name!;
            var isSupplied = unused.Remove(name, out var json);
            if (user is not null && name == UserParameter && parameter.ParameterType == typeof(string))
            {
                if (isSupplied)
                {
                    errors.Add(name, "This is filled with the binding's user.");
                }

                bound[name] = user;
            }
            else if (isSupplied)
            {
                bound[name] = Normalize(json, parameter.ParameterType, errors.Under(name), options);
            }
            else if (!parameter.HasDefaultValue)
            {
                errors.Add(name, "This is required.");
            }
        }

        foreach (var unknownName in unused.Keys)
        {
            var suggestions = Spelling.Suggest(unknownName, Arguments.Select(parameter => parameter.Name!));
            errors.Add(unknownName, JsonBinder.UnknownNameMessage, suggestions);
        }

        errors.ThrowIfAny();
        return TandemJson.ToElement(bound);
    }

    /// <summary>Returns the value as JSON.</summary>
    public async Task<string> CallAsync(
        IServiceProvider scope,
        JsonElement? arguments,
        CancellationToken cancellationToken
    )
    {
        var values = _resolvers.SelectArray(resolve => resolve(scope, arguments, cancellationToken));
        var result = await _method.InvokeAsync(scope, values);
        return _json.Write(result);
    }

    private JsonNode? Normalize(JsonElement json, Type type, FieldErrors errors, JsonSerializerOptions options)
    {
        if (json.ValueKind == JsonValueKind.Null && !type.IsValueType)
        {
            return null;
        }

        return _json.ToNode(JsonBinder.Bind(json, type, errors, options));
    }

    private ParameterResolver ResolverFor(ParameterInfo parameter)
    {
        var resolveService = AppMethod.CreateServiceResolver(parameter);
        if (parameter.ParameterType == typeof(CancellationToken))
        {
            return (_, _, token) => token;
        }

        if (Arguments.Contains(parameter))
        {
            return (_, arguments, _) => ReadArgument(parameter, arguments);
        }

        return (scope, _, _) => resolveService(scope);
    }

    private object? ReadArgument(ParameterInfo parameter, JsonElement? arguments)
    {
        if (arguments is { } byName && byName.TryGetProperty(parameter.Name!, out var json))
        {
            return json.Deserialize(parameter.ParameterType, _json.Stored);
        }

        return AppMethod.DefaultValueOf(parameter);
    }
}
