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

    /// <param name="user">Whose claims are read.</param>
    /// <param name="paths">Each is a claim's name, or a path into a claim that holds an object, as <c>realm_access.roles</c> is.</param>
    public static IEnumerable<string> Read(ClaimsPrincipal user, IReadOnlyList<string> paths) =>
        user.Claims.SelectMany(claim =>
            paths.Contains(claim.Type)
                ? PermissionsIn(claim)
                : paths.SelectMany(path => NestedPermissionsIn(claim, path))
        );

    private static string[] NestedPermissionsIn(Claim claim, string path)
    {
        if (PathAfter(claim.Type, path) is not { } rest)
        {
            return [];
        }

        try
        {
            return [.. PermissionsAt(JsonElement.Parse(claim.Value), rest)];
        }
        catch (JsonException)
        {
            return [];
        }
    }

    // A name may have dots of its own, as a URL or a client's id does. So the path is matched against the names that exist.
    private static IEnumerable<string> PermissionsAt(JsonElement value, string path)
    {
        if (value.ValueKind != JsonValueKind.Object)
        {
            return [];
        }

        return value
            .EnumerateObject()
            .SelectMany(member =>
            {
                if (member.Name == path)
                {
                    return member.Value.ValueKind == JsonValueKind.String
                        ? member.Value.GetString()!.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                        : ItemsOfJsonArray(member.Value.GetRawText());
                }

                return PathAfter(member.Name, path) is { } rest ? PermissionsAt(member.Value, rest) : [];
            });
    }

    private static string? PathAfter(string name, string path) =>
        path.Length > name.Length && path[name.Length] == '.' && path.StartsWith(name, StringComparison.Ordinal)
            ? path[(name.Length + 1)..]
            : null;

    private static string[] PermissionsIn(Claim claim)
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
            return JsonSerializer.Deserialize<string[]>(json)?.OfType<string>().ToArray() ?? [];
        }
        catch (JsonException)
        {
            return [];
        }
    }
}
