using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Tandem.Jobs;

/// <summary>The app's code behind a poll. Parameters that are neither services nor a token are arguments, which a binding gives.</summary>
internal sealed class PollFunction
{
    /// <summary>A binding to a user fills the string parameter of this name.</summary>
    public const string UserParameter = "user";

    private readonly AppMethod _method;
    private readonly ValueJson _json;
    private readonly Func<IServiceProvider, JsonElement?, CancellationToken, object?>[] _values;

    public PollFunction(AppMethod method, IServiceProvider services)
    {
        _method = method;
        _json = services.GetRequiredService<ValueJson>();
        Arguments = Array.FindAll(method.Parameters, parameter =>
            parameter.ParameterType != typeof(CancellationToken) && !AppMethod.IsService(parameter, services)
        );
        _values = method.Parameters.SelectArray(ValueFor);
    }

    public ParameterInfo[] Arguments { get; }

    public bool ReturnsValue => _method.ResultType != typeof(void);

    /// <summary>Checks arguments, and writes them in one form, so that equal ones give the same binding.</summary>
    public JsonElement Bind(object? arguments, string? user)
    {
        var errors = new FieldErrors();
        var given = new Dictionary<string, JsonElement>(
            JsonBinder.Bind<Dictionary<string, JsonElement>>(_json.ToElement(arguments ?? new { })),
            StringComparer.OrdinalIgnoreCase
        );
        var bound = new JsonObject();
        foreach (var parameter in Arguments)
        {
            var name = parameter.Name!;
            if (user is not null && name == UserParameter && parameter.ParameterType == typeof(string))
            {
                errors.Add(name, given.Remove(name) ? "This is filled with the binding's user." : null);
                bound[name] = user;
            }
            else if (!given.Remove(name, out var json))
            {
                errors.Add(name, parameter.HasDefaultValue ? null : "This is required.");
            }
            else
            {
                // JSON that the app passes on as it is may be a REST caller's.
                var options = arguments is JsonElement or JsonNode ? _json.Input : _json.Stored;
                bound[name] =
                    json.ValueKind == JsonValueKind.Null && !parameter.ParameterType.IsValueType
                        ? null
                        : _json.ToNode(JsonBinder.Bind(json, parameter.ParameterType, errors.Under(name), options));
            }
        }

        foreach (var unknown in given.Keys)
        {
            errors.Add(
                unknown,
                JsonBinder.UnknownName,
                Spelling.Nearest(unknown, Arguments.Select(parameter => parameter.Name!))
            );
        }

        errors.ThrowIfAny();
        return TandemJson.ToElement(bound);
    }

    /// <summary>Returns the value as JSON.</summary>
    public async Task<string> CallAsync(
        IServiceProvider scope,
        JsonElement? arguments,
        CancellationToken cancellationToken
    ) =>
        _json.Write(
            await _method.InvokeAsync(scope, _values.SelectArray(value => value(scope, arguments, cancellationToken)))
        );

    private Func<IServiceProvider, JsonElement?, CancellationToken, object?> ValueFor(ParameterInfo parameter)
    {
        var service = AppMethod.ServiceFor(parameter);
        return parameter.ParameterType == typeof(CancellationToken) ? (_, _, token) => token
            : !Arguments.Contains(parameter) ? (scope, _, _) => service(scope)
            : (_, arguments, _) =>
                arguments is { } all && all.TryGetProperty(parameter.Name!, out var json)
                    ? json.Deserialize(parameter.ParameterType, _json.Stored)
                    : AppMethod.DefaultOf(parameter);
    }
}
