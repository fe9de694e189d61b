using System.Security.Cryptography;
using System.Text;

namespace Tandem.Data;

internal static class Hashes
{
    private const int ShortHashBytes = 12;

    /// <summary>
    /// The first 24 hex digits of a text's SHA-256. Never change it: the stored ids of visitors and of poll bindings
    /// are made of it.
    /// </summary>
    public static string ShortSha256(string text) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, ShortHashBytes);
}
