using Hangfire.Logging;
using HangfireLevel = Hangfire.Logging.LogLevel;
using LogLevel = Microsoft.Extensions.Logging.LogLevel;

namespace Tandem.Jobs;

/// <summary>Hangfire's log, with secrets taken out and repeats throttled like Tandem's own.</summary>
internal sealed partial class HangfireLog(ILoggerFactory loggers, LogThrottle throttle) : ILogProvider, ILog
{
    // Made up front: Hangfire keeps its provider in a static, which can outlive the factory.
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

        if (
            messageFunc is not null
            && StorableText.OneLine(Redactor.Redact(messageFunc())) is var message
            && throttle.Admit(new MessageShape(message).ToString(), out _)
        )
        {
            var safe = exception is null
                ? null
                : new RedactedException(Redactor.Redact(exception.Message), Redactor.Redact(exception.ToString()));
            Write(_logger, level, safe, message);
        }

        return true;
    }

    [LoggerMessage(Message = "{Message}")]
    private static partial void Write(ILogger logger, LogLevel level, Exception? exception, string message);
}
