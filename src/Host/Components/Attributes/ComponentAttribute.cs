namespace Tandem.Host;

/// <summary>
/// Makes a <see cref="Component{TState}"/> reachable under a name. It needs a signed-in caller unless it has
/// <c>[AllowAnonymous]</c>.
/// </summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class ComponentAttribute(string name) : Attribute
{
    /// <summary>The first half of its instances' ids.</summary>
    public string Name { get; } = name;

    /// <summary>The <see cref="ComponentView{TState}"/> that draws it. Without one, replies have no HTML.</summary>
    public Type? View { get; set; }

    /// <summary>All callers reach the same instances. Otherwise each user and visitor has their own.</summary>
    public bool Shared { get; set; }

    /// <summary>
    /// Lets all callers of a shared component unmount its instances. Otherwise that takes <c>admin</c>.
    /// </summary>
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
