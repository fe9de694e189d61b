using System.Text.RegularExpressions;

namespace Tandem.Migrations;

/// <summary>Holds a rehearsed statement against the safety rules.</summary>
internal static partial class EffectJudge
{
    /// <param name="effect">What the statement did.</param>
    /// <param name="largeTables">The tables that have many rows in the real database, as <see cref="Relation.Sql"/>.</param>
    public static List<Hazard> Find(Effect effect, IReadOnlySet<string> largeTables)
    {
        List<Hazard> hazards =
        [
            .. FindRenamed(effect, catalog => catalog.Schemas).Select(Hazards.RenameSchema),
            .. FindRenamed(effect, catalog => catalog.EnumValues).Select(Hazards.RenameEnumValue),
        ];
        foreach (var table in effect.Before.Relations.Values.Where(relation => relation.IsTable || relation.IsView))
        {
            hazards.AddRange(new TableJudge(effect, table, largeTables.Contains(table.Sql)).Find());
        }

        // Where the domain is in use, the scan of its tables is a part of this hazard.
        if (DomainWithConstraint().IsMatch(effect.Words))
        {
            hazards.RemoveAll(hazard => hazard.Rule == SafetyRule.BlockingLock);
            hazards.Add(Hazards.DomainConstraint());
        }

        return [.. hazards.Distinct()];
    }

    private static IEnumerable<string> FindRenamed(Effect effect, Func<Catalog, Dictionary<long, string>> namesIn) =>
        namesIn(effect.Before)
            .Where(old => namesIn(effect.Live).ContainsKey(old.Key))
            .Where(old => namesIn(effect.After).TryGetValue(old.Key, out var name) && name != old.Value)
            .Select(old => old.Value);

    [GeneratedRegex(
        @"^(?:CREATE DOMAIN .*\b(?:CHECK|NOT NULL)|ALTER DOMAIN \S+ (?:ADD(?!.*\bNOT VALID)|SET NOT NULL))\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex DomainWithConstraint();
}
