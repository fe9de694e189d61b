using System.CommandLine;
using System.Globalization;

namespace Tandem.Host;

internal static class KeyCommands
{
    public static Command Create(WebApplication app) =>
        new("keys", "Manage API keys.") { CreateKey(app), ListKeys(app.Services), RevokeKey(app.Services) };

    private static Command CreateKey(WebApplication app)
    {
        var name = new Option<string>("--name") { Description = "What the key is for.", Required = true };
        var permissions = new Option<string[]>("--permission", "--permissions")
        {
            Description = "Such as admin or state:read:public.*. Repeat it, or separate with commas.",
            Required = true,
            AllowMultipleArgumentsPerToken = true,
        };
        var expiresAt = new Option<string>("--expires-at") { Description = "An instant such as 2030-01-31T09:00:00Z." };
        var json = Commands.JsonOption();
        var command = new Command("create", "Create a key and print it, this once.")
        {
            name,
            permissions,
            expiresAt,
            json,
        };
        command.SetAction(
            async (parsed, cancellationToken) =>
            {
                var request = new NewKey(
                    parsed.GetRequiredValue(name),
                    [
                        .. parsed
                            .GetRequiredValue(permissions)
                            .SelectMany(list => list.Split(',', StringSplitOptions.RemoveEmptyEntries)),
                    ],
                    Query.Parse("--expires-at", parsed.GetValue(expiresAt), Instants.Parse)
                );
                var known = KeyRoutes.KnownPermissions(
                    ((IEndpointRouteBuilder)app).DataSources.SelectMany(source => source.Endpoints),
                    app.Services
                );
                var issued = await ApiKeys.IssueAsync(
                    await app.Services.OpenDatabaseAsync(cancellationToken),
                    request,
                    known
                );

                // The key alone goes to standard output, so that a script can capture it.
                Console.Error.WriteLine($"Created key {issued.Id}. It is not shown again.");
                Console.WriteLine(parsed.GetValue(json) ? TandemJson.Write(issued) : issued.Key);
            }
        );
        return command;
    }

    private static Command ListKeys(IServiceProvider services)
    {
        var json = Commands.JsonOption();
        var command = new Command("list", "List the keys that are not revoked.") { json };
        command.SetAction(
            async (parsed, cancellationToken) =>
            {
                var keys = (
                    await ApiKeyStore.ListAsync(await services.OpenDatabaseAsync(cancellationToken), PageRequest.All)
                ).Select(KeySummary.From);
                if (parsed.GetValue(json))
                {
                    Terminal.WriteJson(keys);
                    return;
                }

                Terminal.WriteTable(
                    ["Id", "Name", "Permissions", "Expires"],
                    keys.Items.Select(key =>
                        new[]
                        {
                            key.Id,
                            key.Name,
                            string.Join(", ", key.Permissions),
                            key.ExpiresAt?.ToString("u", CultureInfo.InvariantCulture) ?? "never",
                        }
                    )
                );
            }
        );
        return command;
    }

    private static Command RevokeKey(IServiceProvider services)
    {
        var id = new Argument<long>("id") { Description = "The key's id, from `keys list`." };
        var command = new Command("revoke", "Revoke a key. Every node refuses it within 5 seconds.") { id };
        command.SetAction(
            async (parsed, cancellationToken) =>
            {
                var key = parsed.GetValue(id);
                Console.WriteLine(
                    await services.CommitAsync(work => ApiKeyStore.RevokeAsync(work, key), cancellationToken)
                        ? $"Revoked key {key}."
                        : throw TandemException.NotFound("API key", key)
                );
            }
        );
        return command;
    }
}
