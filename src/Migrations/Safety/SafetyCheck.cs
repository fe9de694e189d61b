using FluentMigrator.Runner.Exceptions;

namespace Tandem.Migrations;

/// <summary>
/// Reads migrations' fluent calls, and reports what would lock or break a live database. It is the last resort for those
/// that cannot be rehearsed, and sees nothing of what raw SQL and callbacks do.
/// </summary>
internal static class SafetyCheck
{
    public static SafetyReport Run(MigrationSet set, Func<MigrationDefinition, bool> shouldReport)
    {
        var finder = new HazardFinder();
        var report = new SafetyReport(Checked: set.Migrations.Count(shouldReport), Findings: [], Unchecked: []);
        foreach (var migration in set.Migrations)
        {
            // The finder sees every migration, reported or not, since it learns the columns' types from them.
            var steps = TryReadSteps(set, migration);
            var hazards = finder.Find(migration, steps ?? []);
            if (!shouldReport(migration))
            {
                continue;
            }

            report.Findings.AddRange(hazards.Select(hazard => Finding.Of(migration, hazard)));
            if (steps is null || steps.Exists(step => step.IsOpaque))
            {
                report.Unchecked.Add(migration.ToString());
            }
        }

        return report;
    }

    /// <summary>Null for a migration that cannot be read without a database.</summary>
    private static List<Step>? TryReadSteps(MigrationSet set, MigrationDefinition migration)
    {
        try
        {
            return [.. set.PossibleStepsOf(migration).DistinctBy(step => step.Sql)];
        }
        catch (Exception exception) when (exception is not InvalidMigrationException)
        {
            return null;
        }
    }
}
