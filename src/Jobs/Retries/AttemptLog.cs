using System.Collections.Concurrent;
using Polly;

namespace Tandem.Jobs;

/// <summary>Counts attempts by operation, and tells observers of each.</summary>
internal sealed class AttemptLog(ErrorHandler errors)
{
    // An app may put ids into its operations' names by mistake. Names past these limits share the entry Others.
    private const int MaxOperations = 1000;
    private const int MaxExceptionTypes = 50;
    private const string Others = "(others)";

    private readonly ConcurrentDictionary<string, Operation> _operations = new();

    public event Action<AttemptEvent>? Attempted;

    /// <summary>The counters of one operation.</summary>
    /// <param name="name">The operation's name.</param>
    /// <param name="isChosenByCaller">
    /// True for a name such as an outbound host. Those may fill only half of the entries, to leave room for the app's.
    /// </param>
    public Operation For(string name, bool isChosenByCaller = false)
    {
        if (_operations.TryGetValue(name, out var operation))
        {
            return operation;
        }

        var limit = isChosenByCaller ? MaxOperations / 2 : MaxOperations;
        var entryName = _operations.Count < limit ? name : Others;
        return _operations.GetOrAdd(entryName, static (key, log) => new Operation(key, log), this);
    }

    public List<AttemptCounts> Snapshot() =>
        _operations
            .Values.Select(operation => operation.Snapshot())
            .Where(counts => counts.Calls + counts.Retries > 0)
            .OrderBy(counts => counts.Operation, StringComparer.Ordinal)
            .ToList();

    private void Notify(string operation, int attempt, AttemptOutcome outcome, Exception? exception)
    {
        foreach (var observer in Delegate.EnumerateInvocationList(Attempted))
        {
            try
            {
                observer(new AttemptEvent(operation, attempt, outcome, exception));
            }
            catch (Exception failure)
            {
                errors.Handle(failure, new ErrorOrigin(operation, "retry observer"));
            }
        }
    }

    /// <summary>The counters of one operation. The usual case, a success at the first attempt, takes no lock.</summary>
    internal sealed class Operation(string name, AttemptLog log)
    {
        private readonly Lock _lock = new();
        private readonly Dictionary<string, long> _failuresByType = [];
        private long _firstAttemptSuccesses;

        // A troubled call is one that has ended, and whose first attempt failed.
        private long _troubledCalls;
        private long _troubledCallSuccesses;
        private long _troubledCallAttempts;
        private long _retriedCalls;
        private long _retries;

        public void Record(int attempt, AttemptOutcome outcome, Exception? exception = null)
        {
            if (attempt == 1 && outcome == AttemptOutcome.Succeeded)
            {
                Interlocked.Increment(ref _firstAttemptSuccesses);
            }
            else
            {
                RecordTrouble(attempt, outcome, exception);
            }

            log.Notify(name, attempt, outcome, exception);
        }

        public AttemptCounts Snapshot()
        {
            lock (_lock)
            {
                var firstAttemptSuccesses = Interlocked.Read(ref _firstAttemptSuccesses);
                return new AttemptCounts(
                    name,
                    Calls: firstAttemptSuccesses + _troubledCalls,
                    Successes: firstAttemptSuccesses + _troubledCallSuccesses,
                    RetriedCalls: _retriedCalls,
                    Attempts: firstAttemptSuccesses + _troubledCallAttempts,
                    Retries: _retries,
                    Exceptions: new Dictionary<string, long>(_failuresByType)
                );
            }
        }

        private void RecordTrouble(int attempt, AttemptOutcome outcome, Exception? exception)
        {
            lock (_lock)
            {
                if (exception is not null)
                {
                    CountFailure(exception);
                }

                if (outcome == AttemptOutcome.Retrying)
                {
                    _retries++;
                    return;
                }

                _troubledCalls++;
                _troubledCallAttempts += attempt;
                if (outcome == AttemptOutcome.Succeeded)
                {
                    _troubledCallSuccesses++;
                }

                if (attempt > 1)
                {
                    _retriedCalls++;
                }
            }
        }

        private void CountFailure(Exception exception)
        {
            var type = exception is TandemException or ExecutionRejectedException
                ? ErrorClassifier.CodeOf(exception).Id
                : exception.GetType().Name;
            if (_failuresByType.Count >= MaxExceptionTypes && !_failuresByType.ContainsKey(type))
            {
                type = Others;
            }

            _failuresByType[type] = _failuresByType.GetValueOrDefault(type) + 1;
        }
    }
}
