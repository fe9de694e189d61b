using System.Security.Cryptography;
using System.Text;

namespace Tandem.Data;

internal static class Hashes
{
    /// <summary>24 hex digits that stand for a text. This is a stored format: the ids of visitors and of poll bindings are made of it.</summary>
    public static string Short(string text) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, 12);
}
