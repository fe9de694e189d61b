using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.Reflection;
using System.Runtime.InteropServices;

namespace Tandem.Host;

/// <summary>The command line of the server and of every app that is built on the library.</summary>
internal sealed class Commands(WebApplication app)
{
    private const int Failed = 1;
    private const int WrongUsage = 2;

    private readonly Option<bool> _verbose = new("--verbose")
    {
        Description = "Show the stack trace of a failure.",
        Recursive = true,
    };

    private int _signals;

    // The tool's command is not named after its assembly, as an app's is.
    private static string Name =>
        Assembly.GetEntryAssembly() == typeof(Commands).Assembly ? "tandem" : RootCommand.ExecutableName;

    public static Option<bool> JsonOption() => new("--json") { Description = "Print JSON." };

    public async Task<int> RunAsync(string[] args)
    {
        var serve = new Command("serve", "Serve the API and run jobs. This is the default.");
        var root = new Command(
            Name,
            "Live state and background work on PostgreSQL. Any setting can be given as --Tandem:Name=value."
        )
        {
            new HelpOption(),
            new VersionOption(),
            _verbose,
            serve,
            new MigrateCommands(app.Services).Create(),
            KeyCommands.Create(app),
            BoundaryCommands.Create(app.Services),
        };
        root.SetAction((_, stopping) => ServeCommand.RunAsync(app, stopping));
        serve.SetAction((_, stopping) => ServeCommand.RunAsync(app, stopping));

        var parsed = root.Parse(SettingArguments.Split(args).Command, new() { ResponseFileTokenReplacer = null });
        var stopping = app.Lifetime.ApplicationStopping;

        // From before the private cluster starts, so that no ordinary signal leaves it running.
        using PosixSignalRegistration interrupt = StopOn(PosixSignal.SIGINT),
            terminate = StopOn(PosixSignal.SIGTERM),
            hangUp = StopOn(PosixSignal.SIGHUP);
        try
        {
            var exitCode = await parsed.InvokeAsync(
                new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null },
                stopping
            );
            return parsed.Action is ParseErrorAction ? WrongUsage : exitCode;
        }
        catch (OperationCanceledException) when (stopping.IsCancellationRequested)
        {
            await Console.Error.WriteLineAsync("Stopped.");
            return Failed;
        }
        catch (Exception exception)
        {
            Explain(exception, parsed);
            return Failed;
        }
    }

    // A second signal ends a command at once.
    private PosixSignalRegistration StopOn(PosixSignal signal) => PosixSignalRegistration.Create(signal, context =>
        {
            context.Cancel |= Interlocked.Increment(ref _signals) == 1;
            app.Lifetime.StopApplication();
        });

    private void Explain(Exception exception, ParseResult parsed)
    {
        // The error handler is made from the settings, so it cannot report that they are wrong.
        if (exception is TandemException { Code: var code } && code == ErrorCodes.InvalidSettings)
        {
            Terminal.WriteFailure(code, Redactor.Redact(exception.Message));
            return;
        }

        var failure = app
            .Services.GetRequiredService<ErrorHandler>()
            .Describe(exception, new(parsed.CommandResult.Command.Name, "command"));
        var isVerbose = parsed.GetValue(_verbose);
        var shown =
            failure.Code == ErrorCodes.Unexpected
                ? failure.Code with
                {
                    Hint = isVerbose ? null : "Run again with --verbose for the stack trace.",
                }
                : failure.Code;
        Terminal.WriteFailure(shown, failure.Report.Message, isVerbose ? failure.Report.StackTrace : null);
    }
}
