using static Tandem.Host.Widgets;

namespace Tandem.Host;

/// <summary>Lists, creates and revokes API keys.</summary>
[Component(
    "tandem.keys",
    View = typeof(View),
    Expiry = ConsoleDefaults.Expiry,
    MaxInstances = ConsoleDefaults.MaxInstances
)]
internal sealed class KeysPage(IHttpContextAccessor httpAccessor) : ConsolePage
{
    [Action]
    public async Task CreateAsync(string name, string permissions)
    {
        var grants = permissions.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries);
        var issued = await KeyAdministration.IssueAsync(new NewKey(name.Trim(), grants), httpAccessor.HttpContext!);

        // The key goes into the reply alone. In the state it would be stored.
        Show(new Dialog("Copy the key now. It is shown only once.", issued.Key, DialogKind.Alert));
    }

    [Action]
    public async Task RevokeAsync(string id) => await KeyAdministration.RevokeAsync(id, httpAccessor.HttpContext!);

    internal sealed class View : ConsoleView
    {
        private const int MaxPermissionsLength = 300;

        protected override async Task<Markup> DrawAsync()
        {
            var rows = await ApiKeyStore.ListAsync(Database, State.Page);
            var page = rows.Select(KeySummary.From);
            return $"""
                <section>{List(page.Items)}{Pager(page.Next)}</section>
                {Section("New key", NewKeyForm())}
                """;
        }

        private static Markup NewKeyForm()
        {
            Markup permissions = $"""<input name="permissions" placeholder="state:read jobs:write" required>""";
            return $"""
                <form id="new" data-action="create" data-validate><label>Name <input name="name" required></label>
                <label class="wide">Permissions {permissions}</label><button class="primary">Create</button></form>
                """;
        }

        private Markup List(IReadOnlyList<KeySummary> keys)
        {
            if (keys.Count == 0)
            {
                return EmptyList(
                    "There are no keys but the admin key in the settings.",
                    "POST",
                    "/api/keys",
                    """{"name": "reader", "permissions": ["state:read"]}"""
                );
            }

            return Table(["Name", "Permissions", "Created", "Expires", ""], keys, key => key.Id, Cells);
        }

        private Markup[] Cells(KeySummary key) =>
            [
                Text(key.Name),
                Code(string.Join(' ', key.Permissions), MaxPermissionsLength),
                When(key.CreatedAt),
                When(key.ExpiresAt),
                Button("Revoke", "revoke", new { key.Id }, confirm: $"Revoke the key {key.Name}?"),
            ];
    }
}
