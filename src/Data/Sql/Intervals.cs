using NpgsqlTypes;

namespace Tandem.Data;

internal static class Intervals
{
    /// <summary>
    /// A span as text for <c>::interval</c>. Dapper would send a <see cref="TimeSpan"/> as a time of day, and an
    /// interval that counts days would stretch with daylight saving in the session's time zone.
    /// </summary>
    public static string Of(TimeSpan span) => $"{Numbers.Text(span.Ticks / TimeSpan.TicksPerMicrosecond)} microseconds";

    /// <summary>The same as a value, for arrays and positional statements.</summary>
    public static NpgsqlInterval Exact(TimeSpan span) => new(0, 0, span.Ticks / TimeSpan.TicksPerMicrosecond);

    public static NpgsqlInterval? Exact(TimeSpan? span) => span is { } value ? Exact(value) : null;

    public static string? Of(TimeSpan? span) => span is { } value ? Of(value) : null;
}
