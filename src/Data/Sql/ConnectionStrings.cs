using System.Data.Common;
using System.Text.RegularExpressions;
using Npgsql;

namespace Tandem.Data;

/// <summary>Reads a connection string in Npgsql's form or as a <c>postgres://</c> URL. Its errors never quote a value.</summary>
internal static partial class ConnectionStrings
{
    public const int UsualPrepared = 100;

    // libpq's names that differ from Npgsql's by more than underscores.
    private static readonly Dictionary<string, string> LibpqNames = new(StringComparer.OrdinalIgnoreCase)
    {
        ["user"] = "Username",
        ["dbname"] = "Database",
        ["connect_timeout"] = "Timeout",
        ["sslrootcert"] = "Root Certificate",
        ["sslcert"] = "SSL Certificate",
        ["sslkey"] = "SSL Key",
        ["gssencmode"] = "GSS Encryption Mode",
        ["sslpassword"] = "SSL Password",
        ["target_session_attrs"] = "Target Session Attributes",
    };

    private static readonly string[] UrlParts = ["Username", "Password", "Host", "Port", "Database"];

    public static NpgsqlConnectionStringBuilder Parse(string text)
    {
        var trimmed = text.Trim() is ['"', .. var quoted, '"'] ? quoted : text.Trim();
        var builder = new NpgsqlConnectionStringBuilder
        {
            ApplicationName = "tandem",
            MaxPoolSize = 20,
            Timeout = 5,

            // Round trips and planning are what a query costs here. A string can override either setting.
            MaxAutoPrepare = UsualPrepared,
            AutoPrepareMinUsages = 2,
            NoResetOnClose = true,

            // Npgsql's default probes for Kerberos, and prints an error where its library is missing.
            GssEncryptionMode = GssEncryptionMode.Disable,
        };
        foreach (
            var (name, value) in trimmed.StartsWith("postgres", StringComparison.OrdinalIgnoreCase)
                ? UrlSettings(trimmed)
                : KeywordSettings(trimmed)
        )
        {
            try
            {
                builder[name] = value;
            }
            catch (Exception exception)
                when (exception is ArgumentException or FormatException or OverflowException or KeyNotFoundException)
            {
                // A password with an unquoted semicolon ends up in a name, so only known names are quoted.
                throw Invalid(
                    builder.ContainsKey(name)
                        ? $"its value for '{name}' is not valid."
                        : "it has a setting that Npgsql does not know. Check the names, and quote a password that holds a semicolon."
                );
            }
        }

        return string.IsNullOrEmpty(builder.Host) ? throw Invalid("it names no host.") : builder;
    }

    /// <summary>The server and database, for messages.</summary>
    public static string Describe(NpgsqlConnectionStringBuilder builder) =>
        $"{builder.Host}{(builder.Host!.Contains(',') ? "" : $":{builder.Port}")}/{builder.Database ?? builder.Username}";

    private static IEnumerable<(string, string)> KeywordSettings(string text)
    {
        try
        {
            var parsed = new DbConnectionStringBuilder { ConnectionString = text };
            return
            [
                .. parsed
                    .Keys.Cast<string>()
                    .Select(name => (LibpqNames.GetValueOrDefault(name, name), (string)parsed[name])),
            ];
        }
        catch (ArgumentException)
        {
            throw Invalid("it is in neither form.");
        }
    }

    private static IEnumerable<(string, string)> UrlSettings(string text)
    {
        var url = Url().Match(text) is { Success: true } match
            ? match
            : throw Invalid("it is not a valid URL. Percent-encode any of / ? # in the password.");
        foreach (var name in UrlParts.Where(name => url.Groups[name].Length > 0))
        {
            yield return (name, Uri.UnescapeDataString(url.Groups[name].Value));
        }

        foreach (
            var pair in url.Groups["query"]
                .Value.Split('&', StringSplitOptions.RemoveEmptyEntries)
                .Select(pair => pair.Split('=', 2))
        )
        {
            var name = Uri.UnescapeDataString(pair[0]);
            var value = Uri.UnescapeDataString(pair.ElementAtOrDefault(1) ?? "");
            yield return (
                LibpqNames.GetValueOrDefault(name, name.Replace('_', ' ')),
                name == "sslmode" ? Spelling.Fold(value) : value
            );
        }
    }

    private static TandemException Invalid(string reason) =>
        new(
            ErrorCodes.InvalidSettings,
            $"ConnectionStrings:Postgres cannot be used: {reason} Give Host, Port, Database, Username and Password separated by semicolons, or a postgres:// URL."
        );

    [GeneratedRegex(
        @"^postgres(?:ql)?://(?:(?<Username>[^:/?]*)(?::(?<Password>[^/?]*))?@)?(?:\[(?<Host>[^\]]+)\](?::(?<Port>[0-9]+))?|(?<Host>[^/?@]*,[^/?@]*)|(?<Host>[^:/?@]*)(?::(?<Port>[0-9]+))?)(?:/(?<Database>[^?@]*))?(?:\?(?<query>.*))?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Url();
}
