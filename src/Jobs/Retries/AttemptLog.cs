using System.Collections.Concurrent;

namespace Tandem.Jobs;

/// <summary>Counts attempts by operation, and tells observers of each.</summary>
internal sealed class AttemptLog(ErrorHandler errors)
{
    // Names may come from data by mistake; past this many they share one entry.
    private const int MostOperations = 1000;
    private const int MostExceptions = 50;
    private const string Others = "(others)";

    private readonly ConcurrentDictionary<string, Operation> _operations = new();

    public event Action<AttemptEvent>? Attempted;

    /// <summary>Names that callers choose, as they do outbound hosts, get at most half of the places.</summary>
    public Operation For(string name, bool isCallersChoice = false) =>
        _operations.TryGetValue(name, out var known)
            ? known
            : _operations.GetOrAdd(
                _operations.Count < (isCallersChoice ? MostOperations / 2 : MostOperations) ? name : Others,
                static (key, log) => new(key, log),
                this
            );

    public List<AttemptCounts> Snapshot() =>
        [
            .. _operations
                .Values.Select(operation => operation.Snapshot())
                .Where(counts => counts.Calls + counts.Retries > 0)
                .OrderBy(counts => counts.Operation, StringComparer.Ordinal),
        ];

    private void Notify(string operation, int attempt, AttemptOutcome outcome, Exception? exception)
    {
        foreach (var observer in Delegate.EnumerateInvocationList(Attempted))
        {
            try
            {
                observer(new(operation, attempt, outcome, exception));
            }
            catch (Exception failure)
            {
                errors.Handle(failure, new(operation, "retry observer"));
            }
        }
    }

    internal sealed class Operation(string name, AttemptLog log)
    {
        private readonly Dictionary<string, long> _exceptions = [];
        private long _firstTimeSuccesses;
        private long _otherCalls,
            _otherSuccesses,
            _retriedCalls,
            _otherAttempts,
            _retries;

        public void Record(int attempt, AttemptOutcome outcome, Exception? exception = null)
        {
            if (attempt == 1 && outcome == AttemptOutcome.Succeeded)
            {
                Interlocked.Increment(ref _firstTimeSuccesses);
            }
            else
            {
                RecordTrouble(attempt, outcome, exception);
            }

            log.Notify(name, attempt, outcome, exception);
        }

        public AttemptCounts Snapshot()
        {
            lock (_exceptions)
            {
                var easy = Interlocked.Read(ref _firstTimeSuccesses);
                return new(
                    name,
                    easy + _otherCalls,
                    easy + _otherSuccesses,
                    _retriedCalls,
                    easy + _otherAttempts,
                    _retries,
                    new(_exceptions)
                );
            }
        }

        private void RecordTrouble(int attempt, AttemptOutcome outcome, Exception? exception)
        {
            lock (_exceptions)
            {
                if (exception is not null)
                {
                    var type = exception is TandemException or Polly.ExecutionRejectedException
                        ? ErrorClassifier.CodeOf(exception).Id
                        : exception.GetType().Name;
                    type = _exceptions.Count < MostExceptions || _exceptions.ContainsKey(type) ? type : Others;
                    _exceptions[type] = _exceptions.GetValueOrDefault(type) + 1;
                }

                if (outcome == AttemptOutcome.Retrying)
                {
                    _retries++;
                    return;
                }

                _otherCalls++;
                _otherSuccesses += outcome == AttemptOutcome.Succeeded ? 1 : 0;
                _retriedCalls += attempt > 1 ? 1 : 0;
                _otherAttempts += attempt;
            }
        }
    }
}
