using static Tandem.Host.Widgets;

namespace Tandem.Host;

[Component(
    "tandem.keys",
    View = typeof(View),
    Expiry = ConsoleDefaults.Expiry,
    MaxInstances = ConsoleDefaults.Instances
)]
internal sealed class KeysPage(IHttpContextAccessor request) : ConsolePage
{
    // The key goes into the reply alone, never into the state.
    [Action]
    public async Task CreateAsync(string name, string permissions) =>
        Show(
            new Dialog(
                "Copy the key now. It is shown only once.",
                (
                    await KeyRoutes.IssueAsync(
                        new(name.Trim(), permissions.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries)),
                        request.HttpContext!
                    )
                ).Key,
                DialogKind.Alert
            )
        );

    [Action]
    public async Task RevokeAsync(string id) => await KeyRoutes.RevokeAsync(id, request.HttpContext!);

    internal sealed class View : ConsoleView
    {
        protected override async Task<Markup> DrawAsync()
        {
            var page = (await ApiKeyStore.ListAsync(Database, State.Page)).Select(KeySummary.From);
            var list =
                page.Items.Count == 0
                    ? Empty(
                        "There are no keys but the admin key in the settings.",
                        "POST",
                        "/api/keys",
                        """{"name": "reader", "permissions": ["state:read"]}"""
                    )
                    : Table(
                        "Name|Permissions|Created|Expires|",
                        page.Items,
                        key => key.Id,
                        key =>
                            [
                                $"{key.Name}",
                                Code(string.Join(' ', key.Permissions), 300),
                                When(key.CreatedAt),
                                When(key.ExpiresAt),
                                Button("Revoke", "revoke", new { key.Id }, $"Revoke the key {key.Name}?"),
                            ]
                    );
            return $"""
                <section>{list}{Pager(page.Next)}</section>
                {Section("New key", $"""
                    <form id="new" data-action="create" data-validate><label>Name <input name="name" required></label>
                    <label class="wide">Permissions <input name="permissions" placeholder="state:read jobs:write" required></label><button class="primary">Create</button></form>
                    """)}
                """;
        }
    }
}
