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
    private const int OwnerHashBytes = 16;
    private const int MaxQuotedIdLength = 80;

    public string Id => $"{Definition.Name}:{Name}";

    public ComponentRef Reference => new(Id, Owner);

    public string? CallerId => Caller is null or { IsUnidentified: true } ? null : Caller.Subject;

    /// <summary>What the keys of the owner's instances start with. This is a stored format.</summary>
    public string KeyPrefix => field ??= $"\u0001{HashOf(Owner)}:{Definition.Name}:";

    /// <summary>Its document's key. No caller can name it, since it starts with a control character.</summary>
    public string Key => field ??= KeyPrefix + Name;

    /// <summary>Whom a request's limits count against.</summary>
    public string RateLimitKey => Caller!.RateLimitKey(Http);

    public CancellationToken Aborted => Http?.RequestAborted ?? default;

    public static (string Component, string Name) SplitId(string id)
    {
        var nameError = Names.FindNameError(id);
        var parts = id.Split(':', 2);
        if (nameError is null && parts.Length == 2 && parts[0].Length > 0 && parts[1].Length > 0)
        {
            return (parts[0], parts[1]);
        }

        var quotedId = StorableText.Truncate(id, MaxQuotedIdLength);
        var message = $"'{quotedId}' is no component id. Write it as name:instance, as in counter:demo. {nameError}";
        throw new TandemException(ErrorCodes.BadComponentId, message.TrimEnd());
    }

    private static string HashOf(string? owner)
    {
        if (owner is null)
        {
            return "";
        }

        var hash = SHA256.HashData(Encoding.UTF8.GetBytes(owner));
        return Convert.ToHexStringLower(hash, 0, OwnerHashBytes);
    }
}
