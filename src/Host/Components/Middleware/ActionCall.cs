using System.Security.Claims;

namespace Tandem.Host;

/// <summary>A call on its way to an action.</summary>
public sealed class ActionCall
{
    internal ActionCall(
        Instance instance,
        ActionDefinition definition,
        Dictionary<string, object?> arguments,
        FieldErrors errors,
        IServiceProvider services
    )
    {
        Instance = instance;
        Definition = definition;
        Arguments = arguments;
        Errors = errors;
        Services = services;
    }

    /// <summary>The instance.</summary>
    public ComponentRef Component => Instance.Reference;

    /// <summary>The action's name, or <c>patch</c>.</summary>
    public string Action => Definition.Name;

    /// <summary>By parameter name. Before validation has run, one that the caller got wrong is null.</summary>
    public IDictionary<string, object?> Arguments { get; }

    /// <summary>Who is calling: a user's <c>sub</c>, or the id of an API key or a visitor.</summary>
    public string? CallerId => Instance.CallerId;

    /// <summary>The calling user, if there is one.</summary>
    public ClaimsPrincipal? User => Instance.Caller?.User;

    /// <summary>The call's scope.</summary>
    public IServiceProvider Services { get; }

    internal Instance Instance { get; }

    internal ActionDefinition Definition { get; }

    /// <summary>
    /// What was wrong with the arguments when they were bound. <see cref="ValidationStep"/> throws it.
    /// </summary>
    internal FieldErrors Errors { get; }

    /// <summary>Null until the instance is loaded, which is after the middleware unless the action is cached.</summary>
    internal LiveComponent? Live { get; set; }

    /// <summary>What error reports call it, as in <c>cart.add</c>.</summary>
    internal string OperationName => $"{Instance.Definition.Name}.{Action}";
}
