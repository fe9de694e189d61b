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

    public Task<PollRow?> FindAsync(string id) => PollStore.FindAsync(work, id);

    /// <summary>Returns true if the poll is new.</summary>
    /// <param name="id">The poll's id.</param>
    /// <param name="definition">What it is to be.</param>
    /// <param name="keepsPause">Whether it stays disabled if an operator has disabled it.</param>
    public async Task<bool> SaveAsync(string id, PollDefinition definition, bool keepsPause)
    {
        var stored = (await PollStore.FindDefinitionsAsync(work, [id])).SingleOrDefault();
        SealedJson? storedJson = stored is null ? null : new SealedJson(stored.Definition, stored.SealedDefinition);
        definition = vault.Unmask(definition, storedJson);

        RequireValid(id, definition);
        RefuseIfDeclared(id);

        cache.ForgetAfterCommit(work, id);
        var newCount = await PollStore.SaveAsync(work, [definition.ToRow(id, code: null, vault, stored)], keepsPause);
        return newCount > 0;
    }

    public Task<bool> DeleteAsync(string id)
    {
        RefuseIfDeclared(id);
        cache.ForgetAfterCommit(work, id);
        return PollStore.DeleteAsync(work, id);
    }

    private static void RequireValid(string id, PollDefinition definition)
    {
        var errors = new FieldErrors();
        errors.Add("id", FindReservedIdError(id));
        if (definition.Sql is not null)
        {
            errors.Add("sql", "An SQL poll can be defined only in code or settings.");
        }

        if (definition.Arguments is not null)
        {
            errors.Add("arguments", "Only a closure takes arguments.");
        }

        if (definition.Http is null)
        {
            errors.Add("http", "This is required.");
        }

        ObjectValidator.Check(definition, errors);
        errors.ThrowIfAny();
    }

    private static string? FindReservedIdError(string id)
    {
        if (Array.Find(DeclaredPrefixes, prefix => id.StartsWith(prefix, StringComparison.Ordinal)) is { } reserved)
        {
            return $"Ids that start with '{reserved}' belong to polls declared in code or settings.";
        }

        if (id.Equals("stats", StringComparison.OrdinalIgnoreCase))
        {
            return "This id belongs to the route of the statistics.";
        }

        return null;
    }

    private void RefuseIfDeclared(string id)
    {
        if (declared.Find(id) is not null)
        {
            throw new TandemException(
                ErrorCodes.Conflict,
                $"The poll '{id}' is declared in code or settings. Change it there, or disable it."
            );
        }
    }
}
