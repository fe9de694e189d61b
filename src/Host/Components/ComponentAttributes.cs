namespace Tandem.Host;

/// <summary>Makes a <see cref="Component{TState}"/> reachable under a name. It needs a signed-in caller unless it has <c>[AllowAnonymous]</c>.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class ComponentAttribute(string name) : Attribute
{
    /// <summary>The first half of its instances' ids.</summary>
    public string Name { get; } = name;

    /// <summary>The <see cref="ComponentView{TState}"/> that draws it. Without one, replies have no HTML.</summary>
    public Type? View { get; set; }

    /// <summary>All callers reach the same instances. Otherwise each user and visitor has their own.</summary>
    public bool Shared { get; set; }

    /// <summary>Lets all callers of a shared component unmount its instances. Otherwise that takes <c>admin</c>.</summary>
    public bool AnyoneUnmounts { get; set; }

    /// <summary>How long an instance is kept after its last use.</summary>
    public string Expiry { get; set; } = "30d";

    /// <summary>How many instances of a private component one caller can have.</summary>
    public int MaxInstances { get; set; } = 100;

    /// <summary>Raise it when stored state needs the component's <c>Upgrade</c>.</summary>
    public int StateVersion { get; set; } = 1;

    /// <summary>How many versions of the state are kept. The default is none but the current.</summary>
    public int History { get; set; }
}

/// <summary>
/// Lets callers call a public method. It returns the new state, an <see cref="ActionOutcome{TState}"/>, a result or nothing.
/// Parameters that are neither services nor a cancellation token come from the caller.
/// </summary>
/// <param name="name">The default is the method's, in camel case and without <c>Async</c>.</param>
[AttributeUsage(AttributeTargets.Method)]
public sealed class ActionAttribute(string? name = null) : Attribute
{
    /// <summary>The name that callers use.</summary>
    public string? Name { get; } = name;
}

/// <summary>Marks the public method that makes a new instance's state. Its parameters are the initial data.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class MountAttribute : Attribute
{
    /// <summary>Lets REST callers give the initial data. Otherwise only the app's code and pages can.</summary>
    public bool OpenToRest { get; set; }
}

/// <summary>Marks a public method that returns a fresh state. It runs on an interval, once for the cluster, while someone watches the instance.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class RefreshAttribute(string interval) : Attribute
{
    /// <summary>Such as <c>5s</c>.</summary>
    public string Interval { get; } = interval;
}

/// <summary>Admits only callers who have all of these permissions. <c>[Authorize]</c> does the same for roles and policies.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method, AllowMultiple = true)]
public sealed class RequirePermissionsAttribute(params string[] permissions) : Attribute
{
    /// <summary>Each as <c>area:verb</c>, or <c>admin</c>.</summary>
    public IReadOnlyList<string> Permissions { get; } = permissions;
}

/// <summary>Makes an action require an <c>Idempotency-Key</c>.</summary>
/// <param name="lifetime">How long a repeat gets the first reply.</param>
[AttributeUsage(AttributeTargets.Method)]
public sealed class IdempotentAttribute(string lifetime = "24h") : Attribute
{
    /// <summary>How long a repeat gets the first reply.</summary>
    public string Lifetime { get; } = lifetime;
}

/// <summary>Lets callers patch a property of the state.</summary>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Parameter)]
public sealed class BindableAttribute : Attribute;

/// <summary>Keeps a property, at any depth of a state or a result, out of replies and streams.</summary>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Field | AttributeTargets.Parameter)]
public class ServerOnlyAttribute : Attribute;

/// <summary>The same, and also encrypts it in the database.</summary>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Field | AttributeTargets.Parameter)]
public sealed class EncryptedAttribute : ServerOnlyAttribute;
