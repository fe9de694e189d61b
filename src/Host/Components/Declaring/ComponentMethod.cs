using System.Reflection;
using System.Text.Json;

namespace Tandem.Host;

/// <summary>An action, mount or refresh method, compiled once.</summary>
internal sealed class ComponentMethod
{
    private readonly AppMethod _method;
    private readonly Func<IServiceProvider, IDictionary<string, object?>, CancellationToken, object?>[] _arguments;

    public ComponentMethod(MethodInfo method, Type stateType, IServiceProvider services)
    {
        _method = (AppMethod.Problem(method) ?? (method.IsStatic ? "it is static." : null)) is { } problem
            ? throw new FormatException($"{method.Name} cannot be called: {problem}")
            : new(method);
        Values = services.GetRequiredService<ValueJson>();
        var nullability = new NullabilityInfoContext();
        var given = Array.FindAll(_method.Parameters, parameter =>
            parameter.ParameterType != typeof(CancellationToken) && !AppMethod.IsService(parameter, services)
        );
        Inputs =
        [
            .. from parameter in given
            let isNullable = nullability.Create(parameter).WriteState == NullabilityState.Nullable
            select new Input(
                parameter.Name!,
                parameter.ParameterType,
                !parameter.HasDefaultValue && !isNullable,
                isNullable,
                AppMethod.DefaultOf(parameter),
                ObjectValidator.RulesOn(parameter)
            ),
        ];
        _arguments = _method.Parameters.SelectArray(ArgumentFor);
        ReturnsState =
            _method.ResultType == stateType || _method.ResultType == typeof(ActionOutcome<>).MakeGenericType(stateType);
        ReturnsNothing = _method.ResultType == typeof(void);
        if (
            Array.Find(Inputs, input =>
                input.Type is { IsInterface: true, IsGenericType: false }
                || StateJson.HidesAnything(input.Type == typeof(Upload) ? typeof(string) : input.Type, Values)
            ) is
            { } bad
        )
        {
            throw new FormatException(
                $"the parameter '{bad.Name}' of {method.Name} {(bad.Type is { IsInterface: true, IsGenericType: false } ? "is no registered service." : "would let callers set a server-only property.")}"
            );
        }

        foreach (var input in Inputs.Where(input => input.IsRequired && input.Type != typeof(Upload)))
        {
            if (Values.ProblemWith(input.Type) is { } loss)
            {
                throw new FormatException($"the parameter '{input.Name}' of {method.Name} cannot be bound. {loss}");
            }
        }

        Func<IServiceProvider, IDictionary<string, object?>, CancellationToken, object?> ArgumentFor(
            ParameterInfo parameter
        )
        {
            var service = AppMethod.ServiceFor(parameter);
            return parameter.ParameterType == typeof(CancellationToken) ? (_, _, token) => token
                : given.Contains(parameter) ? (_, values, _) => values[parameter.Name!]
                : (scope, _, _) => service(scope);
        }
    }

    public ValueJson Values { get; }

    public Input[] Inputs { get; }

    public bool ReturnsState { get; }

    public bool ReturnsNothing { get; }

    /// <summary>Gives every input a value of its type. An upload is only named so far, and looked up by <see cref="ValidateAsync"/>.</summary>
    public Dictionary<string, object?> Bind(CallArguments arguments, FieldErrors errors)
    {
        var json = arguments.Json;
        var options = arguments.IsFromCode ? Values.Stored : Values.Input;
        var values = new Dictionary<string, object?>(Inputs.Length);
        errors.Add(
            "params",
            json.ValueKind is JsonValueKind.Object or JsonValueKind.Undefined or JsonValueKind.Null
                ? null
                : $"Must be an object; this is {TandemJson.Describe(json.ValueKind)}."
        );
        foreach (
            var member in (json.ValueKind == JsonValueKind.Object ? json : TandemJson.EmptyObject)
                .EnumerateObject()
                .TakeWhile(_ => !errors.IsFull)
        )
        {
            if (
                Array.Find(Inputs, known => known.Name.Equals(member.Name, StringComparison.OrdinalIgnoreCase))
                is not { } input
            )
            {
                errors.Add(
                    StorableText.Clip(member.Name, 80),
                    JsonBinder.UnknownName,
                    Spelling.Nearest(member.Name, Inputs.Select(known => known.Name))
                );
                continue;
            }

            errors.Add(member.Name, values.ContainsKey(input.Name) ? "This name appears twice." : null);
            values[input.Name] =
                member.Value.ValueKind == JsonValueKind.Null && input.IsNullable
                    ? null
                    : JsonBinder.Bind(
                        member.Value,
                        input.Type == typeof(Upload) ? typeof(string) : input.Type,
                        errors.Under(input.Name),
                        options
                    );
        }

        foreach (var input in Inputs)
        {
            errors.Add(
                input.Name,
                values.TryAdd(input.Name, input.Default) && input.IsRequired ? "This is required." : null
            );
        }

        return values;
    }

    public async Task ValidateAsync(
        IDictionary<string, object?> values,
        Instance instance,
        IServiceProvider services,
        FieldErrors errors
    )
    {
        var unbound = errors.All.Select(error => error.Field.Split('.')[0]).ToList();
        foreach (var input in Inputs.Where(input => !unbound.Contains(input.Name)))
        {
            if (input.Type != typeof(Upload))
            {
                await new ObjectValidator(services).CheckAsync(input.Name, values[input.Name], input.Rules, errors);
            }
            else if (values[input.Name] is string id)
            {
                values[input.Name] = await services
                    .GetRequiredService<Uploads>()
                    .ForActionAsync(instance, id, errors.Under(input.Name));
            }
        }
    }

    public ValueTask<object?> InvokeAsync(
        object component,
        IDictionary<string, object?> values,
        IServiceProvider services,
        CancellationToken cancellationToken
    ) =>
        _method.InvokeOnAsync(
            component,
            _arguments.SelectArray(argument => argument(services, values, cancellationToken))
        );
}
