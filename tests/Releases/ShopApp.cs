using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace Tandem.Tests;

/// <summary>Runs a release's app as a process, on the libraries in its folder.</summary>
internal static class ShopApp
{
    private const string SigningKey = "not-a-secret-not-a-secret-not-a-secret";

    /// <summary>Starts a node, which puts its name into the results of the jobs that it runs.</summary>
    public static AppProcess Start(string folder, TestDatabase database, string name, params string[] settings)
    {
        string[] all =
        [
            $"Auth:Jwt:SigningKey={SigningKey}",
            "Auth:Jwt:Issuer=idp",
            "Auth:Jwt:Audience=shop",
            "Jobs:Workers=8",
            "Jobs:ShutdownGrace=100ms",
            .. settings,
        ];
        var arguments = AppProcess.ArgumentsFor(database, all);
        return new AppProcess(Path.Combine(folder, "Shop"), folder, arguments, new() { ["Node"] = name });
    }

    /// <summary>Runs a command that must succeed, and returns what it printed.</summary>
    public static async Task<string> RunAsync(string folder, params string[] arguments)
    {
        var (exitCode, output, errors) = await AppProcess.RunAsync(Path.Combine(folder, "Shop"), folder, arguments);
        Assert.True(exitCode == 0, $"{output}\n{errors}");
        return output;
    }

    /// <summary>Returns the state of each migration, Tandem's and the app's.</summary>
    public static async Task<string[]> MigrationStatesAsync(string folder, TestDatabase database)
    {
        var output = await RunAsync(folder, ["migrate", "status", "--json", .. AppProcess.ArgumentsFor(database)]);
        var migrations = JsonNode.Parse(output)!["migrations"]!.AsArray();
        return [.. migrations.Select(migration => (string)migration!["state"]!)];
    }

    public static string TokenFor(string user) =>
        new JsonWebTokenHandler().CreateToken(
            new SecurityTokenDescriptor
            {
                Issuer = "idp",
                Audience = "shop",
                Claims = new Dictionary<string, object> { ["sub"] = user },
                SigningCredentials = new(
                    new SymmetricSecurityKey(System.Text.Encoding.UTF8.GetBytes(SigningKey)),
                    SecurityAlgorithms.HmacSha256
                ),
            }
        );
}
