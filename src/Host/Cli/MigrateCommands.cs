using System.CommandLine;
using System.CommandLine.Parsing;
using Tandem.Migrations;

namespace Tandem.Host;

/// <summary>The <c>migrate</c> command.</summary>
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

    /// <summary>What a subcommand does with its migrator. It returns the exit code.</summary>
    private delegate Task<int> MigratorAction(
        ParseResult parsed,
        Migrator migrator,
        CancellationToken cancellationToken
    );

    public Command Create() =>
        new("migrate", "Manage the database schema.")
        {
            UpCommand(),
            DownCommand(),
            StatusCommand(),
            SqlCommand(),
            CheckCommand(),
            NewCommand(),
        };

    private Command UpCommand()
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
        var includeInternal = new Option<bool>("--include-internal")
        {
            Description =
                "In a database that FluentMigrator's runner has migrated, also run the internal classes that it never saw.",
        };
        var command = new Command("up", "Apply the pending migrations.")
        {
            edited,
            outOfOrder,
            breaking,
            includeInternal,
            _unfinished,
        };
        return WithMigrator(command, async (parsed, migrator, cancellationToken) =>
        {
            var allowed = new Allowances
            {
                Edited = parsed.GetValue(edited),
                OutOfOrder = parsed.GetValue(outOfOrder),
                Breaking = parsed.GetValue(breaking),
                Internal = parsed.GetValue(includeInternal),
                Unfinished = parsed.GetValue(_unfinished),
            };
            var applied = await migrator.UpAsync(allowed, cancellationToken);
            MigrateOutput.PrintApplied(applied, parsed.GetValue(_json));
            return ExitCodes.Success;
        });
    }

    private Command DownCommand()
    {
        var steps = new Argument<int>("steps")
        {
            Description = "How many migrations to roll back.",
            DefaultValueFactory = _ => 1,
            Validators = { ValidateSteps },
        };
        var allowDataLoss = new Option<bool>("--allow-data-loss")
        {
            Description = "Roll back even if that loses or changes data, or if that cannot be told.",
        };
        var tandem = new Option<bool>("--tandem")
        {
            Description = "Roll back Tandem's own migrations instead of the app's.",
        };
        var command = new Command("down", "Roll back the app's last migrations, if they are safely reversible.")
        {
            steps,
            allowDataLoss,
            tandem,
            _unfinished,
        };
        return WithMigrator(command, async (parsed, migrator, cancellationToken) =>
        {
            var set = parsed.GetValue(tandem) ? migrator.TandemSet : RequireAppSet(migrator);
            var rolledBack = await migrator.DownAsync(
                set,
                parsed.GetValue(steps),
                parsed.GetValue(allowDataLoss),
                cancellationToken,
                parsed.GetValue(_unfinished)
            );
            if (parsed.GetValue(_json))
            {
                Terminal.WriteJson(new { rolledBack });
            }

            return ExitCodes.Success;
        });
    }

    private Command StatusCommand()
    {
        var command = new Command("status", "List the migrations and what has become of them.");
        return WithMigrator(command, async (parsed, migrator, _) =>
        {
            MigrateOutput.PrintStatus(await migrator.StatusAsync(), parsed.GetValue(_json));
            return ExitCodes.Success;
        });
    }

    private Command SqlCommand()
    {
        var command = new Command("sql", "Print the SQL of the pending migrations, and change nothing.");
        return WithMigrator(command, async (parsed, migrator, _) =>
        {
            MigrateOutput.PrintScripts(await migrator.ScriptAsync(), parsed.GetValue(_json));
            return ExitCodes.Success;
        });
    }

    private Command CheckCommand()
    {
        var since = new Option<long?>("--since")
        {
            Description = "Check the migrations after this version instead of the pending ones, without a database.",
        };
        var command = new Command("check", "Flag what would lock or break a live database. Exits 1 if there is any.")
        {
            since,
        };
        return WithMigrator(command, needsDatabase: false, action: async (parsed, migrator, cancellationToken) =>
        {
            var report = await CheckAsync(migrator, parsed.GetValue(since), cancellationToken);
            MigrateOutput.PrintSafetyReport(report, parsed.GetValue(_json));
            return report.Passed ? ExitCodes.Success : ExitCodes.Failed;
        });
    }

    private Command NewCommand()
    {
        var name = new Argument<string[]>("name")
        {
            Description = "What it does, such as CreateOrders or AddEmailToUsers.",
            Arity = ArgumentArity.OneOrMore,
            Validators = { RejectOptions },
        };
        var folder = new Option<string>("--folder")
        {
            Description = "Where to write it.",
            DefaultValueFactory = _ => "Migrations",
        };
        var command = new Command("new", "Write a new migration.") { name, folder, _json };
        command.SetAction(parsed =>
        {
            var words = string.Join(' ', parsed.GetRequiredValue(name));
            var now = services.GetRequiredService<TimeProvider>().GetUtcNow();
            var path = MigrationGenerator.Write(words, parsed.GetRequiredValue(folder), now);
            Console.WriteLine(parsed.GetValue(_json) ? TandemJson.Write(new { path }) : $"Created {path}");
        });
        return command;
    }

    private Command WithMigrator(Command command, MigratorAction action, bool needsDatabase = true)
    {
        command.Add(_assemblies);
        command.Add(_json);
        command.SetAction(RunAsync);
        return command;

        async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellationToken)
        {
            await using var scope = services.CreateAsyncScope();
            var migrators = services.GetRequiredService<MigratorFactory>();
            using var migrator = migrators.Create(scope.ServiceProvider, parsed.GetValue(_assemblies));

            // With --json, standard output holds nothing but the JSON.
            var progress = parsed.GetValue(_json) ? Console.Error : Console.Out;
            migrator.Report = progress.WriteLine;
            migrator.Warn = warning => Console.Error.WriteLine($"warning: {warning}");

            if (needsDatabase)
            {
                await services.GetRequiredService<Database>().CheckAsync();
            }

            return await action(parsed, migrator, cancellationToken);
        }
    }

    private async Task<SafetyReport> CheckAsync(Migrator migrator, long? since, CancellationToken cancellationToken)
    {
        if (migrator.AppSet is null)
        {
            return new SafetyReport(Checked: 0, Findings: [], Unchecked: []);
        }

        // On a build server there may be no database, and then every migration is pending.
        var check = new MigrationCheck(migrator.AppSet, migrator.Report, cancellationToken);
        if (since is not null || !services.GetRequiredService<DatabaseChooser>().HasDatabase())
        {
            return await check.RunWithoutDatabaseAsync(since);
        }

        var database = services.GetRequiredService<Database>();
        await database.CheckAsync();
        return await check.RunAsync(database, await migrator.StatusAsync());
    }

    private static MigrationSet RequireAppSet(Migrator migrator)
    {
        if (migrator.AppSet is null)
        {
            throw new TandemException(
                ErrorCodes.MigrationRefused,
                "This program has no migrations of an app. Name their .dll with --assembly."
            );
        }

        return migrator.AppSet;
    }

    private static void ValidateSteps(ArgumentResult result)
    {
        foreach (var token in result.Tokens)
        {
            if (Numbers.ParseId(token.Value) is null or < 1)
            {
                result.AddError("steps must be a whole number, 1 or more.");
            }
        }
    }

    // A name may have any number of words, so the parser would take a misspelt option for one of them.
    private static void RejectOptions(ArgumentResult result)
    {
        foreach (var token in result.Tokens)
        {
            if (token.Value.StartsWith('-'))
            {
                result.AddError($"Unrecognized option '{token.Value}'.");
            }
        }
    }
}
