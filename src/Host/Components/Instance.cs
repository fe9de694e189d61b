using System.Security.Cryptography;
using System.Text;

namespace Tandem.Host;

/// <summary>One instance, and who is using it.</summary>
/// <param name="Definition">Its component.</param>
/// <param name="Name">The second half of its id.</param>
/// <param name="Owner">A caller's id, or null if the component is shared.</param>
/// <param name="Caller">Null for the app's own code, which no guard stops.</param>
/// <param name="Http">The request that limits apply to, if there is one.</param>
internal sealed record Instance(
    ComponentDefinition Definition,
    string Name,
    string? Owner,
    Caller? Caller = null,
    HttpContext? Http = null
)
{
    public string Id => $"{Definition.Name}:{Name}";

    public ComponentRef Reference => new(Id, Owner);

    public string? CallerId => Caller is null or { IsNameless: true } ? null : Caller.Subject;

    /// <summary>What the keys of the owner's instances start with. This is a stored format.</summary>
    public string KeyPrefix =>
        field ??=
            $"\u0001{(Owner is null ? "" : Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(Owner)), 0, 16))}:{Definition.Name}:";

    /// <summary>Its document's key. No caller can name it, since it starts with a control character.</summary>
    public string Key => field ??= KeyPrefix + Name;

    /// <summary>Whom a request's limits count against.</summary>
    public string Payer => Caller!.RateLimitKey(Http);

    public CancellationToken Aborted => Http?.RequestAborted ?? default;

    public static (string Component, string Name) Split(string id) =>
        Names.Problem(id) is null && id.Split(':', 2) is [[_, ..] component, [_, ..] name]
            ? (component, name)
            : throw new TandemException(
                ErrorCodes.BadComponentId,
                $"'{StorableText.Clip(id, 80)}' is no component id. Write it as name:instance, as in counter:demo. {Names.Problem(id)}".TrimEnd()
            );
}
