using System.Diagnostics;
using System.Diagnostics.Metrics;
using System.Text.Json.Nodes;

namespace Tandem.Jobs;

/// <summary>The one path for failures in requests, jobs, polls, background loops and commands. Nothing here throws.</summary>
internal sealed partial class ErrorHandler(
    ErrorSettings settings,
    ErrorBuffer buffer,
    LogThrottle throttle,
    IHostEnvironment environment,
    TimeProvider time,
    IMeterFactory meters,
    ILoggerFactory loggers
)
{
    private const int MostValues = 50;

    // What has been recorded, so that an exception that is both logged and thrown is one failure.
    private readonly System.Runtime.CompilerServices.ConditionalWeakTable<Exception, Recorded> _recorded = [];

    private readonly ILogger _logger = loggers.CreateLogger("Tandem.Errors");
    private readonly Counter<long> _failures = meters
        .Create("Tandem")
        .CreateCounter<long>("tandem.errors", description: "Failures by code, logged or not.");

    /// <summary>Logs the failure and sends it on its way to the inbox.</summary>
    public Failure Handle(Exception exception, ErrorOrigin origin)
    {
        var failure = Describe(exception, origin);
        Log(failure);
        if (failure.BelongsInInbox)
        {
            buffer.Add(failure.Report);
        }

        return failure;
    }

    /// <summary>For an exception that somebody else has logged.</summary>
    public void Capture(Exception exception, ErrorOrigin origin)
    {
        if (CausesOf(exception).Any(cause => _recorded.TryGetValue(cause, out _)))
        {
            return;
        }

        var failure = Describe(exception, origin);
        _recorded.AddOrUpdate(exception, new(failure.BelongsInInbox ? failure.Report.Id : null));
        if (failure.BelongsInInbox)
        {
            Count(failure);
            buffer.Add(failure.Report);
        }
    }

    /// <summary>For callers that store the report in a transaction of their own, and call <see cref="Log"/> after it.</summary>
    public Failure Describe(Exception exception, ErrorOrigin origin)
    {
        if (Failure.TakeFrom(exception) is { } described)
        {
            return described;
        }

        var code = ErrorClassifier.CodeOf(exception);
        var own = exception as TandemException;
        var now = time.GetUtcNow();

        // A caller's mistake is explained by its reply. The same code anywhere else has nobody to explain it to.
        var severity = origin.Severity
            ?? (
                origin.Component is "request" or "command" || code.Severity >= ErrorSeverity.Warning
                    ? code.Severity
                    : ErrorSeverity.Warning
            );
        var scope = origin.Scope ?? OperationScope.Current;
        var thrown =
            code == ErrorCodes.ActionFailed || code == ErrorCodes.RenderFailed
                ? exception.InnerException ?? exception
                : exception;
        var logged = CausesOf(exception)
            .Select(cause => _recorded.TryGetValue(cause, out var earlier) ? earlier.TakeId() : null)
            .FirstOrDefault(id => id is not null);
        _recorded.TryAdd(exception, new(null));
        var isDetailed =
            severity >= settings.MinimumSeverity || severity >= ErrorSeverity.Warning || environment.IsDevelopment();
        var report = new ErrorReport
        {
            Id = logged ?? Guid.CreateVersion7(now),
            OccurredAt = now,
            Type = thrown.GetType().ToString(),
            Code = code.Id,
            Severity = severity,
            Service = environment.ApplicationName,
            Message = SafeValues.Read(() => exception.Message, ErrorReport.LongestMessage),
            SqlState = DatabaseErrors.SqlStateOf(exception),
            Operation = SafeValues.Text(own?.Operation ?? origin.Operation),
            Component = SafeValues.Text(own?.Component ?? origin.Component),
            StackTrace = isDetailed ? SafeValues.Read(() => StackOf(exception), ErrorReport.LongestStack) : null,
            Visit = SafeValues.Text(scope?.Visit),
            User = SafeValues.Text(scope?.User),
            Address = scope?.Address?.ToString(),
            ElapsedMs = scope?.ElapsedMs,
            AllocatedBytes = scope?.AllocatedBytes,
            Fingerprint = own?.Fingerprint?.SelectArray(part => SafeValues.Text(part ?? "")),
            TraceId = origin.TraceId ?? Activity.Current?.TraceId.ToString(),
            Context = ContextOf(own, isDetailed ? origin : null),
        };
        return new(exception, code, report, own?.IsAggregated != false && severity >= settings.MinimumSeverity)
        {
            Source = origin.Component,
        };
    }

    public void Log(Failure failure)
    {
        try
        {
            var report = failure.Report;
            Count(failure);
            var level = LevelOf(report.Severity);
            if (
                failure.Exception is not TandemException { IsReported: false }
                && _logger.IsEnabled(level)
                && throttle.Admit(new Fingerprint(report).Value, out var heldBack)
            )
            {
                // A stack trace says nothing about a caller's mistake or a database that is down.
                var stack =
                    report.Severity >= ErrorSeverity.Error && failure.Code != ErrorCodes.DatabaseUnavailable
                        ? new RedactedException(report.Message, report.StackTrace)
                        : null;
                var operation = StorableText.OneLine(report.Operation!);
                var message = StorableText.OneLine(report.Message);
                LogFailure(
                    _logger,
                    level,
                    stack,
                    report.Code,
                    operation,
                    message,
                    report.Id,
                    report.TraceId ?? "none",
                    heldBack
                );
            }
        }
        catch (Exception)
        {
            // A broken log sink must not turn one failure into two.
        }
    }

    private static LogLevel LevelOf(ErrorSeverity severity) =>
        severity switch
        {
            ErrorSeverity.Critical => LogLevel.Critical,
            ErrorSeverity.Error => LogLevel.Error,
            ErrorSeverity.Warning => LogLevel.Warning,
            ErrorSeverity.Info => LogLevel.Information,
            _ => LogLevel.Debug,
        };

    private static IEnumerable<Exception> CausesOf(Exception? exception)
    {
        for (var depth = 0; exception is not null && depth < 20; depth++, exception = exception.InnerException)
        {
            yield return exception;
        }
    }

    // A huge message would push the frames past the end of what is kept.
    private static string StackOf(Exception exception) =>
        CausesOf(exception)
            .Where(cause => cause.Message.Length > ErrorReport.LongestMessage)
            .Aggregate(exception.ToString(), (text, cause) =>
                text.Replace(cause.Message, SafeValues.Text(cause.Message, 1000), StringComparison.Ordinal)
            );

    private void Count(Failure failure) =>
        _failures.Add(
            1,
            new("code", failure.Code.Id),
            new("category", failure.Code.Category),
            new("type", failure.Report.Type),
            new("component", failure.Source)
        );

    private JsonObject ContextOf(TandemException? own, ErrorOrigin? origin)
    {
        var context = new JsonObject();
        Add("data", own?.Values);
        Add("metadata", own?.Metadata);
        Add("debug", environment.IsDevelopment() ? own?.Debug : null);
        if (origin is not null)
        {
            context[origin.Component] = SafeValues.Serialize(origin.Facts);
            context["system"] = SafeValues.Serialize(
                new
                {
                    machine = Environment.MachineName,
                    process = Environment.ProcessId,
                    environment = environment.EnvironmentName,
                    runtime = Environment.Version.ToString(),
                }
            );
        }

        return context;

        void Add(string name, IReadOnlyDictionary<string, object?>? values)
        {
            if (values is { Count: > 0 })
            {
                context[name] = new JsonObject(
                    values
                        .Take(MostValues)
                        .DistinctBy(value => SafeValues.Text(value.Key))
                        .Select(value =>
                            KeyValuePair.Create(
                                SafeValues.Text(value.Key),
                                value.Value is not null && SecretNames.IsSecret(value.Key)
                                    ? Redactor.Mask
                                    : SafeValues.Serialize(value.Value)
                            )
                        )
                );
            }
        }
    }

    [LoggerMessage(
        EventId = 1,
        Message = "{Code} in {Operation}: {Detail} (error {ErrorId}; trace {TraceId}; {HeldBack} like it not logged)"
    )]
    private static partial void LogFailure(
        ILogger logger,
        LogLevel level,
        Exception? exception,
        string code,
        string operation,
        string detail,
        Guid errorId,
        string traceId,
        int heldBack
    );

    /// <summary>The id is that of a report from the log, which whoever handles the exception next takes over.</summary>
    private sealed class Recorded(Guid? id)
    {
        private int _isTaken;

        public Guid? TakeId() => Interlocked.Exchange(ref _isTaken, 1) == 0 ? id : null;
    }
}
