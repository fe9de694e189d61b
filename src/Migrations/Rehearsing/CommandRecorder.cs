using Microsoft.Extensions.Logging;

namespace Tandem.Migrations;

/// <summary>Learns from Npgsql's log which SQL a callback sends.</summary>
internal sealed class CommandRecorder : ILoggerFactory, ILogger
{
    private const string EventName = "ExecutingCommand";
    private const string BatchEventName = "ExecutingBatch";

    private List<string>? _commands;

    /// <summary>Runs an action, and adds the commands that it sends to a list, even if it fails.</summary>
    public void Record(List<string> commands, Action action)
    {
        _commands = commands;
        try
        {
            action();
        }
        finally
        {
            _commands = null;
        }
    }

    public ILogger CreateLogger(string categoryName) => this;

    public bool IsEnabled(LogLevel logLevel) => _commands is not null && logLevel >= LogLevel.Debug;

    public void Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter
    )
    {
        if (
            eventId.Name is not (EventName or BatchEventName)
            || state is not IEnumerable<KeyValuePair<string, object?>> values
        )
        {
            return;
        }

        foreach (var (name, value) in values)
        {
            if (name == "CommandText" && value is string command)
            {
                _commands?.Add(command);
            }
            else if (value is string[] batch)
            {
                _commands?.AddRange(batch);
            }
        }
    }

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public void AddProvider(ILoggerProvider provider) => throw new NotSupportedException();

    public void Dispose() => _commands = null;
}
