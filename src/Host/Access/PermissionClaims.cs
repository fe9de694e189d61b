using System.Security.Claims;
using System.Text.Json;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace Tandem.Host;

/// <summary>
/// Reads the permissions in a user's claims. An item of an array is one permission, so "Site Admin" is not
/// <c>admin</c>. A claim that is one string, as OAuth's <c>scope</c> is, lists permissions with spaces between them.
/// </summary>
internal static class PermissionClaims
{
    private static readonly string[] OAuthScopeClaims = ["scope", "scp"];

    public static IEnumerable<string> Read(ClaimsPrincipal user, IReadOnlyList<string> claimTypes) =>
        user.Claims.Where(claim => claimTypes.Contains(claim.Type)).SelectMany(PermissionsIn);

    private static IEnumerable<string> PermissionsIn(Claim claim)
    {
        var trimmed = claim.Value.TrimStart();
        if (trimmed.StartsWith('[') || trimmed.StartsWith('{'))
        {
            return ItemsOfJsonArray(claim.Value);
        }

        var words = claim.Value.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        if (words.Length < 2)
        {
            return words;
        }

        // .NET turns each item of an array into a claim of its own, so only the token tells ["a b"] from "a b".
        if (
            claim.Subject is CaseSensitiveClaimsIdentity { SecurityToken: JsonWebToken token }
            && token.TryGetPayloadValue<object>(claim.Type, out var payloadValue)
        )
        {
            return payloadValue is string ? words : [claim.Value];
        }

        // A cookie keeps no token. Several claims of one type were an array.
        if (claim.Subject?.FindAll(claim.Type).Count() > 1)
        {
            return [claim.Value];
        }

        // A lone claim may be either. It is a list if OAuth says so, or if each word has the form of a permission.
        var isList =
            OAuthScopeClaims.Contains(claim.Type) || words.All(word => word == Permissions.Admin || word.Contains(':'));
        if (isList)
        {
            return words;
        }

        // It is still in doubt, so both readings count, except that no single word makes the user an admin.
        var wordsExceptAdmin = words.Where(word => !word.Equals(Permissions.Admin, StringComparison.OrdinalIgnoreCase));
        return [claim.Value, .. wordsExceptAdmin];
    }

    // Some sign-in handlers keep an array or an object as one claim, in JSON.
    private static string[] ItemsOfJsonArray(string json)
    {
        try
        {
            return JsonSerializer.Deserialize<string[]>(json)!.OfType<string>().ToArray();
        }
        catch (JsonException)
        {
            return [];
        }
    }
}
