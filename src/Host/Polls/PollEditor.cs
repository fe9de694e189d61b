namespace Tandem.Host;

/// <summary>Defines and deletes the polls that are not declared in code or settings.</summary>
internal sealed class PollEditor(UnitOfWork work, SecretVault vault, PollCache cache, DeclaredPolls declared)
{
    private static readonly string[] DeclaredPrefixes =
    [
        DeclaredPolls.AttributePrefix,
        DeclaredPolls.ClosurePrefix,
        DeclaredPolls.SettingsPrefix,
    ];

    /// <summary>Returns true if the poll is new.</summary>
    public async Task<bool> SaveAsync(string id, PollDefinition poll)
    {
        var stored = (await PollStore.FindDefinitionsAsync(work, [id])).SingleOrDefault();
        poll = vault.Unmask(poll, stored is null ? null : new SealedJson(stored.Definition, stored.SealedDefinition));

        var errors = new FieldErrors();
        errors.Add(
            nameof(id),
            Array.Find(DeclaredPrefixes, prefix => id.StartsWith(prefix, StringComparison.Ordinal)) is { } reserved
                    ? $"Ids that start with '{reserved}' belong to polls declared in code or settings."
                : id.Equals("stats", StringComparison.OrdinalIgnoreCase)
                    ? "This id belongs to the route of the statistics."
                : null
        );
        errors.Add("sql", poll.Sql is null ? null : "An SQL poll can be defined only in code or settings.");
        errors.Add("arguments", poll.Arguments is null ? null : "Only a closure takes arguments.");
        errors.Add("http", poll.Http is null ? "This is required." : null);
        ObjectValidator.Check(poll, errors);
        errors.ThrowIfAny();
        BeginChange(id);
        return await PollStore.SaveAsync(work, [poll.ToRow(id, null, vault, stored)]) > 0;
    }

    public Task<bool> DeleteAsync(string id)
    {
        BeginChange(id);
        return PollStore.DeleteAsync(work, id);
    }

    private void BeginChange(string id) =>
        cache.ForgetAfterCommit(
            work,
            declared.Find(id) is null
                ? id
                : throw new TandemException(
                    ErrorCodes.Conflict,
                    $"The poll '{id}' is declared in code or settings. Change it there, or disable it."
                )
        );
}
