namespace Tandem.Migrations;

/// <summary>What one statement, or one callback, did in a rehearsal.</summary>
/// <param name="Live">What a running app may be using. The other two catalogs have only its relations.</param>
/// <param name="Before">The schema before the statement.</param>
/// <param name="After">The schema after it.</param>
/// <param name="Words">Its SQL, <see cref="SqlText.WithoutStrings"/>.</param>
/// <param name="AreLocksKnown">False outside a transaction, where its locks are gone when it returns.</param>
internal sealed record Effect(Catalog Live, Catalog Before, Catalog After, string Words, bool AreLocksKnown)
{
    public bool Says(string words) => Words.Contains(words, StringComparison.OrdinalIgnoreCase);
}
