using Hangfire.Logging;
using HangfireLevel = Hangfire.Logging.LogLevel;
using LogLevel = Microsoft.Extensions.Logging.LogLevel;

namespace Tandem.Jobs;

/// <summary>Hangfire's log, with secrets taken out and repeats throttled like Tandem's own.</summary>
internal sealed partial class HangfireLog(ILoggerFactory loggers, LogThrottle throttle) : ILogProvider, ILog
{
    // Created at once: Hangfire keeps its provider in a static, which can outlive the factory.
    private readonly ILogger _logger = loggers.CreateLogger("Hangfire");

    public ILog GetLogger(string name) => this;

    public bool Log(HangfireLevel logLevel, Func<string>? messageFunc, Exception? exception = null)
    {
        // The two enums list the same levels in the same order.
        var level = (LogLevel)logLevel;
        if (!_logger.IsEnabled(level))
        {
            return false;
        }

        // Hangfire passes no message when it only asks whether the level is enabled.
        if (messageFunc is null)
        {
            return true;
        }

        var message = StorableText.ToSingleLine(Redactor.Redact(messageFunc()));
        if (throttle.TryAdmit(new MessageShape(message).ToString(), out _))
        {
            var redacted = exception is null ? null : Redact(exception);
            Write(_logger, level, redacted, message);
        }

        return true;
    }

    private static RedactedException Redact(Exception exception) =>
        new(Redactor.Redact(exception.Message), Redactor.Redact(exception.ToString()));

    [LoggerMessage(Message = "{Message}")]
    private static partial void Write(ILogger logger, LogLevel level, Exception? exception, string message);
}
