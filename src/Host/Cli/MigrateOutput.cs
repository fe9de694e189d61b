using System.Globalization;
using Tandem.Migrations;

namespace Tandem.Host;

/// <summary>Prints the results of the <c>migrate</c> commands, as text or as JSON.</summary>
internal static class MigrateOutput
{
    private const string UpToDate = "The schema is up to date.";

    public static void PrintApplied(List<MigrationStatus> applied, bool asJson) =>
        Console.WriteLine(asJson ? TandemJson.Write(new { applied }) : UpToDate);

    public static void PrintStatus(List<MigrationStatus> migrations, bool asJson)
    {
        var pending = migrations.Count(status => status.IsPending);
        if (asJson)
        {
            Terminal.WriteJson(new { migrations, pending });
            return;
        }

        Terminal.WriteTable(["Scope", "Version", "Name", "State", "Rollback", "Applied"], migrations.Select(Row));
        Console.WriteLine(pending == 0 ? UpToDate : $"{pending} pending.");
    }

    public static void PrintScripts(List<MigrationScript> scripts, bool asJson)
    {
        if (asJson)
        {
            var migrations = scripts.Select(script => new
            {
                script.Migration.Scope,
                script.Migration.Version,
                script.Migration.Name,
                script.Sql,
            });
            Terminal.WriteJson(new { migrations });
            return;
        }

        if (scripts.Count == 0)
        {
            Console.WriteLine($"-- {UpToDate}");
            return;
        }

        Console.WriteLine(string.Join('\n', scripts.Select(script => script.Sql)));
    }

    public static void PrintSafetyReport(SafetyReport report, bool asJson)
    {
        if (asJson)
        {
            Terminal.WriteJson(report);
            return;
        }

        foreach (var finding in report.Findings)
        {
            var advice = finding.Waiver is null ? $"Instead: {finding.Alternative}" : $"Waived: {finding.Waiver}";
            Console.WriteLine($"{finding.Version} {finding.Migration}: [{finding.Rule}] {finding.Problem}");
            if (finding.Statement is not null)
            {
                Console.WriteLine($"  Statement: {finding.Statement}");
            }

            Console.WriteLine($"  {advice}");
        }

        foreach (var name in report.Unchecked)
        {
            Console.WriteLine($"{name}: part of it is unchecked.");
        }

        var noun = report.Checked == 1 ? "migration" : "migrations";
        Console.WriteLine($"Checked {report.Checked} {noun}: {DescribeVerdict(report)}");
    }

    private static string DescribeVerdict(SafetyReport report)
    {
        if (report.Passed)
        {
            var scope = report.Unchecked.Count == 0 ? "nothing" : "nothing that was checked";
            return $"{scope} would lock or break a live database.";
        }

        var unwaived = report.Findings.FindAll(finding => finding.Waiver is null);
        return $"{unwaived.Count} to fix. "
            + $"One that is safe here can be waived with [Waive(SafetyRule.{unwaived[0].Rule}, \"the reason\")].";
    }

    private static string?[] Row(MigrationStatus status) =>
        [
            status.Scope,
            Numbers.Format(status.Version),
            status.Name,
            DescribeState(status),
            DescribeReversibility(status),
            status.AppliedAt?.ToString("u", CultureInfo.InvariantCulture),
        ];

    private static string DescribeReversibility(MigrationStatus status)
    {
        if (status.Reversible)
        {
            return "reversible";
        }

        return status.Definition is null ? "" : "forward-only";
    }

    private static string DescribeState(MigrationStatus status)
    {
        var state = status.State switch
        {
            MigrationState.Edited => "edited since applied",
            MigrationState.OutOfOrder => "out of order",
            MigrationState.Unknown => "applied, unknown to this build",
            MigrationState.Skipped => "skipped by its constraint",
            MigrationState.Internal => "internal, not run",
            _ => EnumNames.Of(status.State),
        };
        if (!status.Unfinished)
        {
            return state;
        }

        return status.IsApplied ? $"{state}, rollback unfinished" : $"{state}, unfinished";
    }
}
