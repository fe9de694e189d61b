using System.Diagnostics;
using System.Diagnostics.Metrics;
using System.Runtime.CompilerServices;

namespace Tandem.Jobs;

/// <summary>
/// The one path for failures in requests, jobs, polls, background loops and commands. Nothing here throws.
/// </summary>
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
    private const int MaxCauses = 20;
    private const int ShortenedMessageLength = 1000;

    // What has been recorded, so that an exception that is both logged and thrown is one failure.
    private readonly ConditionalWeakTable<Exception, Recorded> _recorded = [];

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

    /// <summary>
    /// Sends an exception that other code has logged to the inbox, unless it has been recorded already.
    /// </summary>
    public void Capture(Exception exception, ErrorOrigin origin)
    {
        if (CausesOf(exception).Any(cause => _recorded.TryGetValue(cause, out _)))
        {
            return;
        }

        var failure = Describe(exception, origin);
        _recorded.AddOrUpdate(exception, new Recorded(failure.BelongsInInbox ? failure.Report.Id : null));
        if (failure.BelongsInInbox)
        {
            Count(failure);
            buffer.Add(failure.Report);
        }
    }

    /// <summary>
    /// Only makes the report. It is for callers that store it in a transaction of their own, and call <see cref="Log"/>
    /// afterwards.
    /// </summary>
    public Failure Describe(Exception exception, ErrorOrigin origin)
    {
        if (Failure.TakeFrom(exception) is { } described)
        {
            return described;
        }

        var code = ErrorClassifier.CodeOf(exception);
        var report = CreateReport(exception, code, origin);
        var isKeptOut = exception is TandemException { IsAggregated: false };
        var belongsInInbox = !isKeptOut && report.Severity >= settings.MinimumSeverity;
        return new Failure(exception, code, report, belongsInInbox) { Source = origin.Component };
    }

    /// <summary>Counts the failure, and logs it unless too many like it have been logged lately.</summary>
    public void Log(Failure failure)
    {
        try
        {
            Count(failure);
            WriteToLog(failure);
        }
        catch (Exception)
        {
            // A broken log sink must not turn one failure into two.
        }
    }

    private static ErrorSeverity SeverityOf(ErrorCode code, ErrorOrigin origin)
    {
        if (origin.Severity is { } severity)
        {
            return severity;
        }

        // A caller's mistake is explained in the reply. In background work nobody reads a reply, so it is a warning.
        var hasCaller = origin.Component is "request" or "command";
        if (!hasCaller && code.Severity < ErrorSeverity.Warning)
        {
            return ErrorSeverity.Warning;
        }

        return code.Severity;
    }

    // A component's failure is wrapped in one of Tandem's, but the type that says what happened is the app's.
    private static string TypeNameOf(Exception exception, ErrorCode code)
    {
        var isWrapper = code == ErrorCodes.ActionFailed || code == ErrorCodes.RenderFailed;
        var thrown = isWrapper ? exception.InnerException ?? exception : exception;
        return thrown.GetType().ToString();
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

    // The exception itself, then its inner exceptions.
    private static IEnumerable<Exception> CausesOf(Exception exception)
    {
        var cause = exception;
        for (var depth = 0; cause is not null && depth < MaxCauses; depth++)
        {
            yield return cause;
            cause = cause.InnerException;
        }
    }

    private static string StackOf(Exception exception)
    {
        var text = exception.ToString();
        foreach (var cause in CausesOf(exception))
        {
            // A huge message would push the frames past the end of what is kept.
            if (cause.Message.Length > ErrorReport.MaxMessageLength)
            {
                var shortened = SafeValues.Text(cause.Message, ShortenedMessageLength);
                text = text.Replace(cause.Message, shortened, StringComparison.Ordinal);
            }
        }

        return text;
    }

    private ErrorReport CreateReport(Exception exception, ErrorCode code, ErrorOrigin origin)
    {
        var now = time.GetUtcNow();
        var severity = SeverityOf(code, origin);
        var scope = origin.Scope ?? OperationScope.Current;
        var coded = exception as TandemException;

        var capturedId = TakeCapturedId(exception);
        _recorded.TryAdd(exception, new Recorded(id: null));

        // The stack and the origin are costly, and are left out of a caller's mistake that nobody will look into.
        var isDetailed =
            severity >= settings.MinimumSeverity || severity >= ErrorSeverity.Warning || environment.IsDevelopment();
        return new ErrorReport
        {
            Id = capturedId ?? Guid.CreateVersion7(now),
            OccurredAt = now,
            Type = TypeNameOf(exception, code),
            Code = code.Id,
            Severity = severity,
            Service = environment.ApplicationName,
            Message = SafeValues.Read(() => exception.Message, ErrorReport.MaxMessageLength),
            SqlState = DatabaseErrors.SqlStateOf(exception),
            Operation = SafeValues.Text(coded?.Operation ?? origin.Operation),
            Component = SafeValues.Text(coded?.Component ?? origin.Component),
            StackTrace = isDetailed ? SafeValues.Read(() => StackOf(exception), ErrorReport.MaxStackLength) : null,
            Visit = SafeValues.Text(scope?.Visit),
            User = SafeValues.Text(scope?.User),
            Address = scope?.Address?.ToString(),
            ElapsedMs = scope?.ElapsedMs,
            AllocatedBytes = scope?.AllocatedBytes,
            Fingerprint = coded?.Fingerprint?.SelectArray(part => SafeValues.Text(part ?? "")),
            TraceId = origin.TraceId ?? Activity.Current?.TraceId.ToString(),
            Context = ReportContext.Build(coded, isDetailed ? origin : null, environment),
        };
    }

    private Guid? TakeCapturedId(Exception exception)
    {
        foreach (var cause in CausesOf(exception))
        {
            if (_recorded.TryGetValue(cause, out var recorded) && recorded.TakeId() is { } id)
            {
                return id;
            }
        }

        return null;
    }

    private void WriteToLog(Failure failure)
    {
        var report = failure.Report;
        var level = LevelOf(report.Severity);
        if (failure.Exception is TandemException { IsReported: false } || !_logger.IsEnabled(level))
        {
            return;
        }

        if (!throttle.TryAdmit(Fingerprint.Of(report).Value, out var heldBack))
        {
            return;
        }

        // A stack trace says nothing about a caller's mistake or a database that is down.
        var showsStack = report.Severity >= ErrorSeverity.Error && failure.Code != ErrorCodes.DatabaseUnavailable;
        var stack = showsStack ? new RedactedException(report.Message, report.StackTrace) : null;
        var operation = StorableText.ToSingleLine(report.Operation!);
        var message = StorableText.ToSingleLine(report.Message);
        var traceId = report.TraceId ?? "none";
        LogFailure(_logger, level, stack, report.Code, operation, message, report.Id, traceId, heldBack);
    }

    private void Count(Failure failure)
    {
        var tags = new TagList
        {
            { "code", failure.Code.Id },
            { "category", failure.Code.Category },
            { "type", failure.Report.Type },
            { "component", failure.Source },
        };
        _failures.Add(1, tags);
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

    /// <summary>
    /// Marks an exception as recorded. If it was captured from the log, this holds its report's id, which the next
    /// handler of the exception takes over, so that the inbox keeps one event for both.
    /// </summary>
    private sealed class Recorded(Guid? id)
    {
        private int _isTaken;

        public Guid? TakeId() => Interlocked.Exchange(ref _isTaken, 1) == 0 ? id : null;
    }
}
