using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Microsoft.AspNetCore.Authorization;

namespace Tandem.Host;

/// <summary>What a component class declares, read and checked once at start.</summary>
internal sealed class ComponentDefinition
{
    /// <summary>What the names of Tandem's own components start with.</summary>
    public const string BuiltInPrefix = "tandem.";

    /// <exception cref="FormatException">The class cannot be a component. The message says why.</exception>
    public ComponentDefinition(Type type, IServiceProvider services)
    {
        Type = type;
        Options = type.GetCustomAttribute<ComponentAttribute>()
            ?? throw new FormatException("it has no [Component(\"name\")] attribute.");
        StateType = FindStateType(type)
            ?? throw new FormatException(
                "it must be a class that derives from Component<TState>, and is neither abstract nor generic."
            );
        Retention = StateRetention.Sliding(Options.History, Durations.Parse(Options.Expiry));
        Guard = new Guard(type, needsSignIn: !type.IsDefined(typeof(AllowAnonymousAttribute)));
        Uploads = type.GetCustomAttribute<UploadsAttribute>();

        Values = services.GetRequiredService<ValueJson>();
        Properties = [.. Values.Stored.GetTypeInfo(StateType).Properties.Where(IsStored)];
        Bindable = FindBindableProperties();

        HasHydrateHook = Overrides("HydrateAsync");
        HasUpdatedHook = Overrides("OnUpdatedAsync");
        HasUnmountHook = Overrides("OnUnmountAsync");

        var classMiddleware = PrepareMiddlewareOn(type);
        Patch = new ActionDefinition("patch", Method: null, Guard: null, InRunOrder(classMiddleware));
        foreach (var method in AppMethod.MethodsWith<ActionAttribute>(type))
        {
            AddAction(method, classMiddleware, services);
        }

        var mount = FindLifecycleMethod<MountAttribute>(services);
        Mount = mount?.Method;
        IsMountOpenToRest = mount?.Attribute.OpenToRest == true;

        var refresh = FindLifecycleMethod<RefreshAttribute>(services);
        Refresh = refresh?.Method;
        RefreshInterval = refresh?.Attribute.Interval;

        ComponentChecks.Run(this, services);
    }

    public Type Type { get; }

    public Type StateType { get; }

    public ValueJson Values { get; }

    public ComponentAttribute Options { get; }

    public string Name => Options.Name;

    public StateRetention Retention { get; }

    /// <summary>The class's guard. Each action has one more of its own.</summary>
    public Guard Guard { get; }

    public UploadsAttribute? Uploads { get; }

    /// <summary>The state's stored properties, without the computed ones.</summary>
    public JsonPropertyInfo[] Properties { get; }

    /// <summary>The properties that callers can patch.</summary>
    public JsonPropertyInfo[] Bindable { get; }

    public Dictionary<string, ActionDefinition> Actions { get; } = new(StringComparer.OrdinalIgnoreCase);

    public ActionDefinition Patch { get; }

    public ComponentMethod? Mount { get; }

    public bool IsMountOpenToRest { get; }

    public ComponentMethod? Refresh { get; }

    public string? RefreshInterval { get; }

    public bool HasHydrateHook { get; }

    public bool HasUpdatedHook { get; }

    public bool HasUnmountHook { get; }

    public IEnumerable<Guard> Guards => Actions.Values.Select(action => action.Guard!).Prepend(Guard);

    /// <summary>Whether a type is meant to be a component. It may still fail the checks.</summary>
    public static bool IsComponentType(Type type) =>
        type.IsDefined(typeof(ComponentAttribute)) || FindStateType(type) is not null;

    /// <summary>Whether the app's class overrides a protected member of <see cref="Component{TState}"/>.</summary>
    public bool Overrides(string memberName)
    {
        var members = Type.GetMember(memberName, BindingFlags.Instance | BindingFlags.NonPublic);
        return members.Any(member => member.DeclaringType!.Assembly != typeof(Component<>).Assembly);
    }

    private static Type? FindStateType(Type type)
    {
        if (type.IsAbstract || type.ContainsGenericParameters)
        {
            return null;
        }

        for (var ancestor = type; ancestor is not null; ancestor = ancestor.BaseType)
        {
            if (ancestor.IsGenericType && ancestor.GetGenericTypeDefinition() == typeof(Component<>))
            {
                return ancestor.GenericTypeArguments[0];
            }
        }

        return null;
    }

    private static bool IsStored(JsonPropertyInfo property) =>
        property.Get is not null && (property.Set is not null || property.AssociatedParameter is not null);

    private static ComponentMiddlewareAttribute[] PrepareMiddlewareOn(MemberInfo member)
    {
        var steps = member.GetCustomAttributes<ComponentMiddlewareAttribute>(inherit: true).ToArray();
        foreach (var step in steps)
        {
            step.Prepare(isOnAction: member is MethodInfo);
        }

        return steps;
    }

    private static ComponentMiddlewareAttribute[] InRunOrder(ComponentMiddlewareAttribute[] steps) =>
        [.. steps.OrderByDescending(step => step.Priority)];

    private static string ActionNameOf(MethodInfo method)
    {
        if (method.GetCustomAttribute<ActionAttribute>()!.Name is { } declaredName)
        {
            return declaredName;
        }

        const string suffix = "Async";
        var name = method.Name.EndsWith(suffix, StringComparison.Ordinal) ? method.Name[..^suffix.Length] : method.Name;
        return JsonNamingPolicy.CamelCase.ConvertName(name);
    }

    private static bool AppliesOnlyToActions(object attribute) =>
        attribute
            is IAuthorizeData
                or RequirePermissionsAttribute
                or ComponentMiddlewareAttribute
                or IdempotentAttribute;

    private JsonPropertyInfo[] FindBindableProperties()
    {
        // Only the app's own code can set a closed member, so [Bindable] does not open it.
        var inputProperties = Values.Input.GetTypeInfo(StateType).Properties;
        var closedNames = inputProperties.Where(ValueContracts.IsClosed).Select(property => property.Name);
        return Array.FindAll(Properties, property =>
            StateJson.HasAttribute<BindableAttribute>(property) && !closedNames.Contains(property.Name)
        );
    }

    private void AddAction(MethodInfo method, ComponentMiddlewareAttribute[] classMiddleware, IServiceProvider services)
    {
        var name = ActionNameOf(method);
        var idempotent = method.GetCustomAttribute<IdempotentAttribute>();
        TimeSpan? idempotencyLifetime = idempotent is null ? null : Durations.Parse(idempotent.Lifetime);
        var compiled = new ComponentMethod(method, StateType, services);
        var guard = new Guard(method, needsSignIn: false);
        var middleware = InRunOrder([.. classMiddleware, .. PrepareMiddlewareOn(method), ValidationStep.Instance]);

        if (Names.FindNameError(name) is not null || Actions.ContainsKey(name))
        {
            throw new FormatException($"two of its actions are named '{name}', or that is no valid name.");
        }

        if (method.IsDefined(typeof(CachedAttribute)) && (compiled.ReturnsState || compiled.ReturnsNothing))
        {
            throw new FormatException($"{method.Name} is cached, so it must return a result and no state.");
        }

        if (Uploads is null && compiled.Parameters.Any(parameter => parameter.IsUpload))
        {
            throw new FormatException($"{method.Name} takes an upload, so the class needs [Uploads].");
        }

        Actions.Add(name, new ActionDefinition(name, compiled, guard, middleware, idempotencyLifetime));
    }

    /// <summary>
    /// The one method that has <see cref="MountAttribute"/> or <see cref="RefreshAttribute"/>, or null.
    /// </summary>
    private (ComponentMethod Method, TAttribute Attribute)? FindLifecycleMethod<TAttribute>(IServiceProvider services)
        where TAttribute : Attribute
    {
        var marked = AppMethod.MethodsWith<TAttribute>(Type).ToList();
        if (marked.Count == 0)
        {
            return null;
        }

        var method = marked[0];
        var compiled = new ComponentMethod(method, StateType, services);
        if (marked.Count > 1 || !compiled.ReturnsState)
        {
            var attributeName = typeof(TAttribute).Name[..^"Attribute".Length];
            throw new FormatException($"only one method can have [{attributeName}], and it must return the state.");
        }

        var isAction = method.IsDefined(typeof(ActionAttribute));
        if (method.GetCustomAttributes(inherit: true).Any(AppliesOnlyToActions) && !isAction)
        {
            throw new FormatException(
                $"guards and middleware have no effect on {method.Name}, which is no action. Put them on the class."
            );
        }

        return (compiled, method.GetCustomAttribute<TAttribute>()!);
    }
}
