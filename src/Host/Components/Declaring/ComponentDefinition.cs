using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Microsoft.AspNetCore.Authorization;

namespace Tandem.Host;

/// <summary>A component class that has been checked. Its constructor throws a <see cref="FormatException"/> that says what is wrong.</summary>
internal sealed class ComponentDefinition
{
    public const string OwnPrefix = "tandem.";

    public ComponentDefinition(Type type, IServiceProvider services)
    {
        Type = type;
        Options = type.GetCustomAttribute<ComponentAttribute>()
            ?? throw new FormatException("it has no [Component(\"name\")] attribute.");
        StateType = StateTypeOf(type)
            ?? throw new FormatException(
                "it must be a class that derives from Component<TState>, and is neither abstract nor generic."
            );
        Keeping = StateRetention.WhileUsed(Options.History, Durations.Parse(Options.Expiry));
        Guard = new(type, needsSignIn: !type.IsDefined(typeof(AllowAnonymousAttribute)));
        Uploads = type.GetCustomAttribute<UploadsAttribute>();
        Values = services.GetRequiredService<ValueJson>();
        Properties =
        [
            .. Values
                .Stored.GetTypeInfo(StateType)
                .Properties.Where(property =>
                    property.Get is not null && (property.Set is not null || property.AssociatedParameter is not null)
                ),
        ];
        var closed = Values
            .Input.GetTypeInfo(StateType)
            .Properties.Where(ValueContracts.IsClosed)
            .Select(property => property.Name);
        Bindable = Array.FindAll(Properties, property =>
            StateJson.Has<BindableAttribute>(property) && !closed.Contains(property.Name)
        );
        Hydrates = Overrides("HydrateAsync");
        HearsUpdates = Overrides("OnUpdatedAsync");
        HearsUnmount = Overrides("OnUnmountAsync");

        var shared = MiddlewareOn(type);
        Patch = new("patch", null, null, Ordered(shared));
        foreach (var method in AppMethod.Marked<ActionAttribute>(type))
        {
            var name = method.GetCustomAttribute<ActionAttribute>()!.Name
                ?? JsonNamingPolicy.CamelCase.ConvertName(
                    method.Name.EndsWith("Async", StringComparison.Ordinal) ? method.Name[..^5] : method.Name
                );
            var lifetime = method.GetCustomAttribute<IdempotentAttribute>() is { } idempotent
                ? Durations.Parse(idempotent.Lifetime)
                : (TimeSpan?)null;
            var action = new ActionDefinition(
                name,
                new(method, StateType, services),
                new(method, needsSignIn: false),
                Ordered([.. shared, .. MiddlewareOn(method), ValidationStep.Instance]),
                lifetime
            );
            Require(
                Names.Problem(name) is null && Actions.TryAdd(name, action),
                $"two of its actions are named '{name}', or that is no valid name."
            );
            Require(
                !method.IsDefined(typeof(CachedAttribute))
                    || action.Method is { ReturnsState: false, ReturnsNothing: false },
                $"{method.Name} is cached, so it must return a result and no state."
            );
            Require(
                Uploads is not null || !action.Method!.Inputs.Any(input => input.Type == typeof(Upload)),
                $"{method.Name} takes an upload, so the class needs [Uploads]."
            );
        }

        (Mount, var mounting) = Single<MountAttribute>(services);
        (Refresh, var refreshing) = Single<RefreshAttribute>(services);
        IsMountOpen = mounting?.OpenToRest == true;
        RefreshInterval = refreshing?.Interval;
        Check(services);
    }

    public Type Type { get; }

    public Type StateType { get; }

    public ValueJson Values { get; }

    public ComponentAttribute Options { get; }

    public string Name => Options.Name;

    public StateRetention Keeping { get; }

    public Guard Guard { get; }

    public UploadsAttribute? Uploads { get; }

    /// <summary>The state's own properties, without the computed ones.</summary>
    public JsonPropertyInfo[] Properties { get; }

    public JsonPropertyInfo[] Bindable { get; }

    public Dictionary<string, ActionDefinition> Actions { get; } = new(StringComparer.OrdinalIgnoreCase);

    public ActionDefinition Patch { get; }

    public ComponentMethod? Mount { get; }

    public bool IsMountOpen { get; }

    public ComponentMethod? Refresh { get; }

    public string? RefreshInterval { get; }

    public bool Hydrates { get; }

    public bool HearsUpdates { get; }

    public bool HearsUnmount { get; }

    public IEnumerable<Guard> Guards => Actions.Values.Select(action => action.Guard!).Prepend(Guard);

    public static bool Concerns(Type type) =>
        type.IsDefined(typeof(ComponentAttribute)) || StateTypeOf(type) is not null;

    private static Type? StateTypeOf(Type type)
    {
        var current = type is { IsAbstract: false, ContainsGenericParameters: false } ? type : null;
        while (
            current is not null && !(current.IsGenericType && current.GetGenericTypeDefinition() == typeof(Component<>))
        )
        {
            current = current.BaseType;
        }

        return current?.GenericTypeArguments[0];
    }

    private static ComponentMiddlewareAttribute[] MiddlewareOn(MemberInfo member)
    {
        ComponentMiddlewareAttribute[] found =
        [
            .. member.GetCustomAttributes<ComponentMiddlewareAttribute>(inherit: true),
        ];
        Array.ForEach(found, step => step.Prepare(member is MethodInfo));
        return found;
    }

    private static ComponentMiddlewareAttribute[] Ordered(ComponentMiddlewareAttribute[] steps) =>
        [.. steps.OrderByDescending(step => step.Priority)];

    private static void Require(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new FormatException(otherwise);
        }
    }

    private bool Overrides(string name) =>
        Type.GetMember(name, BindingFlags.Instance | BindingFlags.NonPublic)
            .Any(member => member.DeclaringType!.Assembly != typeof(Component<>).Assembly);

    private (ComponentMethod?, TAttribute?) Single<TAttribute>(IServiceProvider services)
        where TAttribute : Attribute
    {
        var marked = AppMethod.Marked<TAttribute>(Type).ToList();
        var method = marked is [var first, ..] ? new ComponentMethod(first, StateType, services) : null;
        Require(
            marked.Count <= 1 && method?.ReturnsState != false,
            $"only one method can have [{typeof(TAttribute).Name[..^"Attribute".Length]}], and it must return the state."
        );
        Require(
            !marked
                .SelectMany(one => one.GetCustomAttributes(inherit: true))
                .Any(other =>
                    other
                        is IAuthorizeData
                            or RequirePermissionsAttribute
                            or ComponentMiddlewareAttribute
                            or IdempotentAttribute
                ) || marked[0].IsDefined(typeof(ActionAttribute)),
            $"guards and middleware have no effect on {marked.FirstOrDefault()?.Name}, which is no action. Put them on the class."
        );
        return (method, marked.FirstOrDefault()?.GetCustomAttribute<TAttribute>());
    }

    private void Check(IServiceProvider services)
    {
        Require(
            Name.Length <= 60 && Name is [_, ..] && Name.All(c => char.IsLetterOrDigit(c) || c is '-' or '_' or '.'),
            "its name must have 1 to 60 letters, digits, '-', '_' and '.'."
        );
        Require(
            Values.Stored.GetTypeInfo(StateType) is { Kind: JsonTypeInfoKind.Object, PolymorphismOptions: null },
            "its state must be a record or class with properties."
        );
        if (Values.ProblemWith(StateType) is { } problem)
        {
            throw new FormatException(problem);
        }

        Require(
            Options is { MaxInstances: > 0, History: >= 0, StateVersion: > 0 } && Keeping.Ttl > TimeSpan.Zero,
            "its expiry, instance limit and state version must be above 0."
        );
        Require(
            Options.View?.IsAssignableTo(typeof(ComponentView<>).MakeGenericType(StateType)) != false,
            $"its view must inherit ComponentView<{StateType.Name}>."
        );
        Require(Refresh?.Inputs.Any(input => input.IsRequired) != true, "its [Refresh] method cannot take arguments.");
        Require(
            Mount is not null
                || Overrides("Initial")
                || JsonBinder.Bind(TandemJson.EmptyObject, StateType, new(), Values.Stored) is not null,
            $"{StateType.Name} has no defaults. Give it some, override Initial, or add a [Mount] method."
        );
        foreach (var property in Properties)
        {
            var setter = (property.AttributeProvider as PropertyInfo)?.SetMethod;
            Require(
                setter is not { IsPublic: true } || setter.ReturnParameter.GetRequiredCustomModifiers().Length > 0,
                $"{StateType.Name}.{property.Name} has a setter, but state is immutable. Use init."
            );
            Require(
                !Bindable.Contains(property)
                    || !(
                        StateJson.Has<ServerOnlyAttribute>(property)
                        || StateJson.HidesAnything(property.PropertyType, Values)
                    ),
                $"{property.Name} is bindable, so nothing in it can be server-only."
            );
        }

        foreach (var parameter in Type.GetConstructors() is [var only] ? only.GetParameters() : [])
        {
            Require(
                parameter.HasDefaultValue || AppMethod.IsService(parameter, services),
                $"its constructor's parameter '{parameter.Name}' is no registered service."
            );
        }

        foreach (var policy in Guards.SelectMany(guard => guard.Policies))
        {
            Require(
                services
                    .GetRequiredService<IAuthorizationPolicyProvider>()
                    .GetPolicyAsync(policy)
                    .GetAwaiter()
                    .GetResult()
                    is not null,
                $"there is no authorization policy '{policy}'."
            );
        }
    }
}
