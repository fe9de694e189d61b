using System.Diagnostics.CodeAnalysis;
using System.Runtime.ExceptionServices;

namespace Tandem.Jobs;

/// <summary>How a call went, retries included.</summary>
/// <param name="Value">Its value, if it succeeded.</param>
/// <param name="Exception">Its last failure, if it did not.</param>
/// <param name="Attempts">How often it was called: 0 if an open circuit kept it from being called at all.</param>
/// <param name="Elapsed">The total time, with the waits between attempts.</param>
public sealed record RunResult<T>(T? Value, Exception? Exception, int Attempts, TimeSpan Elapsed)
{
    /// <summary>Whether there is a value.</summary>
    [MemberNotNullWhen(false, nameof(Exception))]
    public bool Succeeded => Exception is null;

    /// <summary>Returns the value, or throws the last failure with its original stack trace.</summary>
    public T ValueOrThrow()
    {
        if (!Succeeded)
        {
            ExceptionDispatchInfo.Throw(Exception);
        }

        return Value!;
    }
}
