using System.Reflection;
using System.Security.Claims;
using Microsoft.AspNetCore.Authorization;

namespace Tandem.Host;

/// <summary>Who may use a component or an action: every permission, role list and policy on it must hold.</summary>
internal sealed class Guard
{
    private readonly IAuthorizeData[] _rules;
    private readonly bool _needsSignIn;

    public Guard(MemberInfo member, bool needsSignIn)
    {
        _rules = [.. member.GetCustomAttributes(inherit: true).OfType<IAuthorizeData>()];
        Permissions =
        [
            .. member
                .GetCustomAttributes<RequirePermissionsAttribute>(inherit: true)
                .SelectMany(required => required.Permissions),
        ];
        _needsSignIn = needsSignIn || _rules.Length > 0;
    }

    public string[] Permissions { get; }

    public bool AdmitsVisitors => !_needsSignIn;

    public IEnumerable<string> Policies => _rules.Select(rule => rule.Policy).OfType<string>();

    /// <summary>The failure that the caller would get, or null.</summary>
    /// <param name="caller">Null for the app's own code.</param>
    /// <param name="resource">What a policy's handler is asked about.</param>
    /// <param name="services">The scope.</param>
    public async ValueTask<TandemException?> RefusalAsync(
        Caller? caller,
        ComponentRef? resource,
        IServiceProvider services
    )
    {
        if (caller is null)
        {
            return null;
        }

        return caller.Credential == Credential.None && _needsSignIn ? Caller.Unauthenticated()
            : caller.Lacking(Permissions) is { } refusal ? refusal
            : _rules.Length > 0 && !await MeetsPolicyAsync(caller, resource, services)
                ? new(ErrorCodes.Forbidden, "The caller lacks a role, or does not meet a policy, that this needs.")
            : null;
    }

    public async ValueTask RequireAsync(Instance instance, IServiceProvider services)
    {
        if (await RefusalAsync(instance.Caller, instance.Reference, services) is { } refusal)
        {
            throw refusal;
        }
    }

    // An API key is a user without roles.
    private async Task<bool> MeetsPolicyAsync(Caller caller, ComponentRef? resource, IServiceProvider services)
    {
        var policy = await AuthorizationPolicy.CombineAsync(
            services.GetRequiredService<IAuthorizationPolicyProvider>(),
            _rules
        );
        var user = caller.User ?? new(new ClaimsIdentity([new("sub", caller.Id)], "ApiKey"));
        return (
            await services.GetRequiredService<IAuthorizationService>().AuthorizeAsync(user, resource, policy!)
        ).Succeeded;
    }
}
