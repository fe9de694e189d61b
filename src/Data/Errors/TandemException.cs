namespace Tandem.Data;

/// <summary>
/// A failure with an <see cref="ErrorCode"/> and context. The <c>With</c> methods change and return the same instance.
/// </summary>
/// <param name="code">The kind of failure.</param>
/// <param name="message">What happened. Callers see it when the code's status is below 500.</param>
/// <param name="innerException">The cause.</param>
/// <example>
/// <code>
/// throw new TandemException(ErrorCodes.Conflict, "The order has been shipped.").WithData("orderId", 12);
/// </code>
/// </example>
public sealed class TandemException(ErrorCode code, string? message = null, Exception? innerException = null)
    : Exception(message ?? code.Title, innerException)
{
    private readonly Dictionary<string, object?> _values = [];
    private readonly Dictionary<string, object?> _debug = [];
    private readonly Dictionary<string, object?> _metadata = [];
    private TimeSpan? _retryDelay;

    /// <summary>The kind of failure.</summary>
    public ErrorCode Code { get; } = code;

    /// <summary>What was being done.</summary>
    public string? Operation { get; private set; }

    /// <summary>The part of the app that was doing it.</summary>
    public string? Component { get; private set; }

    /// <summary>The values given to <see cref="WithData"/>.</summary>
    public IReadOnlyDictionary<string, object?> Values => _values;

    /// <summary>The values given to <see cref="WithDebug"/>.</summary>
    public IReadOnlyDictionary<string, object?> Debug => _debug;

    /// <summary>The values given to <see cref="WithMetadata"/>.</summary>
    public IReadOnlyDictionary<string, object?> Metadata => _metadata;

    /// <summary>The least time to wait before a retry: this exception's own, or else its code's.</summary>
    public TimeSpan? RetryDelay => _retryDelay ?? Code.RetryDelay;

    /// <summary>Whether the failure goes to the error inbox.</summary>
    public bool IsAggregated { get; private set; } = true;

    /// <summary>Whether the failure is logged or stored at all.</summary>
    public bool IsReported { get; private set; } = true;

    internal IReadOnlyDictionary<string, string[]>? Errors { get; init; }

    internal IReadOnlyList<string>? Suggestions { get; init; }

    internal IReadOnlyList<string>? Fingerprint { get; private set; }

    /// <summary>Whether callers may read the message although the status is 500 or more.</summary>
    internal bool IsMessagePublic { get; init; }

    /// <summary>Names what was being done, and by which part of the app.</summary>
    public TandemException WithOperation(string operation, string? component = null)
    {
        Operation = operation;
        Component = component;
        return this;
    }

    /// <summary>
    /// Adds a fact about the failure. It is stored with the error and fills <c>{name}</c> in friendly messages.
    /// </summary>
    public TandemException WithData(string name, object? value) => Put(_values, name, value);

    /// <summary>Adds a detail that only Development shows and stores.</summary>
    public TandemException WithDebug(string name, object? value) => Put(_debug, name, value);

    /// <summary>Adds a label for operators, such as a tenant or a release. It is stored with the error.</summary>
    public TandemException WithMetadata(string name, object? value) => Put(_metadata, name, value);

    /// <summary>Sets the least time to wait before a retry, which replies give as <c>Retry-After</c>.</summary>
    public TandemException WithRetryDelay(TimeSpan delay)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(delay, TimeSpan.Zero);
        _retryDelay = delay;
        return this;
    }

    /// <summary>
    /// Failures with the same parts share a pattern in the inbox. <c>{{ default }}</c> stands for Tandem's own
    /// fingerprint.
    /// </summary>
    public TandemException WithFingerprint(params string[] parts)
    {
        Fingerprint = parts;
        return this;
    }

    /// <summary>Keeps the failure out of the error inbox. It is still logged.</summary>
    public TandemException WithoutAggregation()
    {
        IsAggregated = false;
        return this;
    }

    /// <summary>Keeps the failure out of both the log and the error inbox.</summary>
    public TandemException WithoutReporting()
    {
        IsReported = false;
        return WithoutAggregation();
    }

    internal static TandemException NotFound(string what, object id) =>
        new TandemException(ErrorCodes.NotFound, $"There is no {what} '{id}'.").WithData("id", id);

    private TandemException Put(Dictionary<string, object?> context, string name, object? value)
    {
        context[name] = value;
        return this;
    }
}
