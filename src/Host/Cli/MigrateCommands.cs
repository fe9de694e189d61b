using System.CommandLine;
using System.Globalization;
using Tandem.Migrations;

namespace Tandem.Host;

internal sealed class MigrateCommands(IServiceProvider services)
{
    private readonly Option<string[]> _assemblies = new("--assembly")
    {
        Description = "A .dll with an app's migrations, instead of this program's own. It can be repeated.",
    };
    private readonly Option<bool> _json = Commands.JsonOption();
    private readonly Option<UnfinishedChoice?> _unfinished = new("--unfinished")
    {
        Description = "What to do with a step that stopped after it may have committed.",
        HelpName = "repeat|skip|restart",
    };

    public Command Create() =>
        new("migrate", "Manage the database schema.") { Up(), Down(), Status(), Sql(), Check(), New() };

    private static void Print(SafetyReport report)
    {
        foreach (var finding in report.Findings)
        {
            Console.WriteLine($"{finding.Version} {finding.Migration}: [{finding.Rule}] {finding.Problem}");
            Console.WriteLine(
                finding.Waiver is null ? $"  Instead: {finding.Alternative}" : $"  Waived: {finding.Waiver}"
            );
        }

        report.Unchecked.ForEach(name => Console.WriteLine($"{name}: its raw SQL or callbacks are unchecked."));
        Console.WriteLine(
            $"Checked {report.Checked} migration{(report.Checked == 1 ? "" : "s")}: "
                + (
                    report.Passed
                        ? "nothing would lock or break a live database."
                        : $"{report.Findings.Count(finding => finding.Waiver is null)} to fix. One that is safe here can be waived with [Waive(SafetyRule.{report.Findings.First(finding => finding.Waiver is null).Rule}, \"the reason\")]."
                )
        );
    }

    private static MigrationSet AppOf(Migrator migrator) =>
        migrator.App
        ?? throw new TandemException(
            ErrorCodes.MigrationRefused,
            "This program has no migrations of an app. Name their .dll with --assembly."
        );

    private static string StateOf(MigrationStatus status)
    {
        var state = status.State switch
        {
            MigrationState.Edited => "edited since applied",
            MigrationState.OutOfOrder => "out of order",
            MigrationState.Unknown => "applied, unknown to this build",
            MigrationState.Skipped => "skipped by its constraint",
            _ => Words.Of(status.State),
        };
        if (!status.Unfinished)
        {
            return state;
        }

        return status.IsApplied ? $"{state}, rollback unfinished" : $"{state}, unfinished";
    }

    private Command Up()
    {
        var edited = new Option<bool>("--accept-edited")
        {
            Description = "Record the edits of applied migrations, without running them again.",
        };
        var outOfOrder = new Option<bool>("--allow-out-of-order")
        {
            Description = "Apply pending migrations that are older than an applied one.",
        };
        var breaking = new Option<bool>("--allow-breaking-changes")
        {
            Description = "Apply migrations that are marked as breaking changes.",
        };
        return WithMigrator(
            new("up", "Apply the pending migrations.") { edited, outOfOrder, breaking, _unfinished },
            async (parsed, migrator, cancellationToken) =>
            {
                var allowed = new Allowances(
                    parsed.GetValue(edited),
                    parsed.GetValue(outOfOrder),
                    parsed.GetValue(breaking)
                )
                {
                    Unfinished = parsed.GetValue(_unfinished),
                };
                var applied = await migrator.UpAsync(allowed, cancellationToken);
                Console.WriteLine(
                    parsed.GetValue(_json) ? TandemJson.Write(new { applied }) : "The schema is up to date."
                );
                return 0;
            }
        );
    }

    private Command Down()
    {
        var steps = new Argument<int>("steps")
        {
            Description = "How many migrations to roll back.",
            DefaultValueFactory = _ => 1,
        };
        steps.Validators.Add(result =>
            result
                .Tokens.Where(token => Numbers.ParseId(token.Value) is not > 0)
                .ToList()
                .ForEach(_ => result.AddError("steps must be a whole number, 1 or more."))
        );
        var loss = new Option<bool>("--allow-data-loss")
        {
            Description = "Drop tables and columns that hold data, and run raw SQL and callbacks.",
        };
        var own = new Option<bool>("--tandem")
        {
            Description = "Roll back Tandem's own migrations instead of the app's.",
        };
        return WithMigrator(
            new("down", "Roll back the app's last migrations, if they are safely reversible.")
            {
                steps,
                loss,
                own,
                _unfinished,
            },
            async (parsed, migrator, cancellationToken) =>
            {
                var set = parsed.GetValue(own) ? migrator.Own : AppOf(migrator);
                var rolledBack = await migrator.DownAsync(
                    set,
                    parsed.GetValue(steps),
                    parsed.GetValue(loss),
                    cancellationToken,
                    parsed.GetValue(_unfinished)
                );
                if (parsed.GetValue(_json))
                {
                    Terminal.WriteJson(new { rolledBack });
                }

                return 0;
            }
        );
    }

    private Command Status() =>
        WithMigrator(new("status", "List the migrations and what has become of them."), async (parsed, migrator, _) =>
        {
            var migrations = await migrator.StatusAsync();
            var pending = migrations.Count(status => status.IsPending);
            if (parsed.GetValue(_json))
            {
                Terminal.WriteJson(new { migrations, pending });
                return 0;
            }

            Terminal.WriteTable(
                ["Scope", "Version", "Name", "State", "Rollback", "Applied"],
                migrations.Select(status =>
                    new[]
                    {
                        status.Scope,
                        Numbers.Text(status.Version),
                        status.Name,
                        StateOf(status),
                        status.Reversible ? "reversible"
                        : status.Known is null ? ""
                        : "forward-only",
                        status.AppliedAt?.ToString("u", CultureInfo.InvariantCulture),
                    }
                )
            );
            Console.WriteLine(pending == 0 ? "The schema is up to date." : $"{pending} pending.");
            return 0;
        });

    private Command Sql() =>
        WithMigrator(
            new("sql", "Print the SQL of the pending migrations, and change nothing."),
            async (parsed, migrator, _) =>
            {
                var script = await migrator.ScriptAsync();
                Console.WriteLine(
                    parsed.GetValue(_json)
                        ? TandemJson.Write(
                            new
                            {
                                migrations = script.Select(one => new
                                {
                                    one.Migration.Scope,
                                    one.Migration.Version,
                                    one.Migration.Name,
                                    one.Sql,
                                }),
                            }
                        )
                    : script.Count == 0 ? "-- The schema is up to date."
                    : string.Join('\n', script.Select(one => one.Sql))
                );
                return 0;
            }
        );

    private Command Check()
    {
        var since = new Option<long?>("--since")
        {
            Description = "Check the migrations after this version instead of the pending ones, without a database.",
        };
        var command = new Command("check", "Flag what would lock or break a live database. Exits 1 if there is any.")
        {
            since,
        };
        return WithMigrator(command, needsDatabase: false, run: async (parsed, migrator, _) =>
        {
            // On a build server there may be no database, and then every migration is pending.
            var after = parsed.GetValue(since);
            var hasDatabase =
                after is null
                && (
                    !string.IsNullOrWhiteSpace(
                        services.GetRequiredService<IConfiguration>().GetConnectionString("Postgres")
                    ) || Directory.Exists(services.GetRequiredService<PrivateCluster>().Directory)
                );
            await (hasDatabase ? services.GetRequiredService<Database>().CheckAsync() : Task.CompletedTask);
            var applied = (hasDatabase ? await migrator.StatusAsync() : [])
                .Where(status => !status.IsPending)
                .Select(status => status.Known)
                .ToHashSet();
            var report = migrator.App is null
                ? new(0, [], [])
                : SafetyCheck.Run(migrator.App, migration =>
                    !applied.Contains(migration) && !(migration.Version <= after)
                );
            if (parsed.GetValue(_json))
            {
                Terminal.WriteJson(report);
            }
            else
            {
                Print(report);
            }

            return report.Passed ? 0 : 1;
        });
    }

    private Command New()
    {
        var name = new Argument<string[]>("name")
        {
            Description = "What it does, such as CreateOrders or AddEmailToUsers.",
            Arity = ArgumentArity.OneOrMore,
        };
        var folder = new Option<string>("--folder")
        {
            Description = "Where to write it.",
            DefaultValueFactory = _ => "Migrations",
        };
        name.Validators.Add(result =>
            result
                .Tokens.Where(token => token.Value.StartsWith('-'))
                .ToList()
                .ForEach(token => result.AddError($"Unrecognized option '{token.Value}'."))
        );
        var command = new Command("new", "Write a new migration.") { name, folder, _json };
        command.SetAction(parsed =>
        {
            var path = MigrationGenerator.Write(
                string.Join(' ', parsed.GetRequiredValue(name)),
                parsed.GetRequiredValue(folder),
                services.GetRequiredService<TimeProvider>().GetUtcNow()
            );
            Console.WriteLine(parsed.GetValue(_json) ? TandemJson.Write(new { path }) : $"Created {path}");
        });
        return command;
    }

    private Command WithMigrator(
        Command command,
        Func<ParseResult, Migrator, CancellationToken, Task<int>> run,
        bool needsDatabase = true
    )
    {
        command.Add(_assemblies);
        command.Add(_json);
        command.SetAction(
            async (parsed, cancellationToken) =>
            {
                await using var scope = services.CreateAsyncScope();
                using var migrator = services
                    .GetRequiredService<Migrators>()
                    .Create(scope.ServiceProvider, parsed.GetValue(_assemblies));
                migrator.Report = (parsed.GetValue(_json) ? Console.Error : Console.Out).WriteLine;
                await (needsDatabase ? services.GetRequiredService<Database>().CheckAsync() : Task.CompletedTask);
                return await run(parsed, migrator, cancellationToken);
            }
        );
        return command;
    }
}
