namespace Tandem.Host;

/// <summary>Looks up advice for a failure. For each key, the app's own comes before Tandem's.</summary>
internal sealed class FixSuggestions(ErrorCatalog catalog, IEnumerable<FixSuggestion> appSuggestions)
{
    private static readonly FixSuggestion[] BuiltIn =
    [
        new("23505", "A row with that key exists. Use ON CONFLICT, or an idempotency key if the request was repeated."),
        new("23503", "The row that it refers to is missing or still in use. Check the order of the writes."),
        new("23502", "A required column got no value. Give it one, or a default."),
        new("40001", "Run the unit again with TransactionOptions.MaxAttempts."),
        new("40P01", "Two transactions lock the same rows in opposite orders. Lock them in one order."),
        new("42P01", "The table is missing. `migrate status` shows whether a migration is pending."),
        new("42703", "The column is missing. This build may be newer or older than the schema."),
        new("53300", "PostgreSQL has no connection left. Lower Maximum Pool Size, or put PgBouncer in front."),
        new(
            "System.NullReferenceException",
            "The top frame used a value that was null. Look for a missing row or an unset property."
        ),
        new("System.ObjectDisposedException", "Work has outlived its scope. Await it, or enqueue a job for it."),
        new(
            "System.Text.Json.JsonException",
            "The JSON does not fit its type. Compare the sender's format with yours."
        ),
    ];

    private readonly ILookup<string, string> _byKey = appSuggestions
        .Concat(BuiltIn)
        .Concat(HintsOf(catalog))
        .ToLookup(suggestion => suggestion.Key, suggestion => suggestion.Text);

    /// <summary>The most specific advice comes first.</summary>
    public string[] For(string code, string? sqlState, string type) =>
        [.. _byKey[sqlState ?? ""], .. _byKey[type], .. _byKey[code]];

    // The hint for an unexpected error only says to look in the inbox, which is where these are shown.
    private static IEnumerable<FixSuggestion> HintsOf(ErrorCatalog catalog) =>
        catalog
            .Codes.Where(code => code.Hint is not null && code != ErrorCodes.Unexpected)
            .Select(code => new FixSuggestion(code.Id, code.Hint!));
}
