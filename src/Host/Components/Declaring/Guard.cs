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
        var requirements = member.GetCustomAttributes<RequirePermissionsAttribute>(inherit: true);
        Permissions = [.. requirements.SelectMany(requirement => requirement.Permissions)];
        _needsSignIn = needsSignIn || _rules.Length > 0;
    }

    public string[] Permissions { get; }

    public bool AdmitsVisitors => !_needsSignIn;

    public IEnumerable<string> Policies => _rules.Select(rule => rule.Policy).OfType<string>();

    /// <summary>The failure that the caller would get, or null.</summary>
    /// <param name="caller">Null for the app's own code.</param>
    /// <param name="resource">What a policy's handler is asked about.</param>
    /// <param name="services">The scope.</param>
    public async ValueTask<TandemException?> FindAccessErrorAsync(
        Caller? caller,
        ComponentRef? resource,
        IServiceProvider services
    )
    {
        if (caller is null)
        {
            return null;
        }

        if (_needsSignIn && caller.Credential == Credential.None)
        {
            return Caller.Unauthenticated();
        }

        if (caller.FindMissingGrantError(Permissions) is { } missingPermission)
        {
            return missingPermission;
        }

        if (_rules.Length > 0 && !await MeetsPolicyAsync(caller, resource, services))
        {
            return new TandemException(
                ErrorCodes.Forbidden,
                "The caller lacks a role, or does not meet a policy, that this needs."
            );
        }

        return null;
    }

    public async ValueTask RequireAsync(Instance instance, IServiceProvider services)
    {
        if (await FindAccessErrorAsync(instance.Caller, instance.Reference, services) is { } error)
        {
            throw error;
        }
    }

    private async Task<bool> MeetsPolicyAsync(Caller caller, ComponentRef? resource, IServiceProvider services)
    {
        var policies = services.GetRequiredService<IAuthorizationPolicyProvider>();
        var policy = await AuthorizationPolicy.CombineAsync(policies, _rules);

        // An API key is judged as a user without roles.
        var user = caller.User ?? new ClaimsPrincipal(new ClaimsIdentity([new Claim("sub", caller.Id)], "ApiKey"));
        var result = await services.GetRequiredService<IAuthorizationService>().AuthorizeAsync(user, resource, policy!);
        return result.Succeeded;
    }
}
