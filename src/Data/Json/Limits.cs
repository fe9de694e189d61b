namespace Tandem.Data;

/// <summary>The settings under <c>Tandem:Limits</c>.</summary>
internal sealed record Limits
{
    /// <summary>The most that <see cref="Nesting"/> can be set to.</summary>
    public const int MaxNesting = 256;

    public int BodyBytes { get; init; } = 1 << 20;

    public int BulkBodyBytes { get; init; } = 16 << 20;

    public int BodyValues { get; init; } = 1_000_000;

    public int Requests { get; init; } = 1000;

    public int BodyBytesInFlight { get; init; } = 32 << 20;

    public int DocumentBytes { get; init; } = 1 << 20;

    public int Nesting { get; init; } = 64;

    public int BatchOperations { get; init; } = 100;

    public int BulkItems { get; init; } = 10_000;

    public int StreamTopics { get; init; } = 100;

    public int StreamBufferBytes { get; init; } = 4 << 20;

    public int Streams { get; init; } = 50_000;

    public int MountsPerDay { get; init; } = 50_000;

    public long UploadBytesPerCaller { get; init; } = 256 << 20;

    /// <summary>The error for something that is over a limit. It names the setting that raises the limit.</summary>
    public static TandemException Exceeded(ErrorCode code, string what, int limit, string setting)
    {
        var message = $"{what} is over the limit of {limit} (Tandem:Limits:{setting}).";
        return new TandemException(code, message).WithData("limit", limit);
    }

    public void Check(FieldErrors errors)
    {
        errors.Add(nameof(BodyBytes), Numbers.FindRangeError(BodyBytes, 1, 1 << 30));
        errors.Add(nameof(BulkBodyBytes), Numbers.FindRangeError(BulkBodyBytes, 1, 1 << 30));
        errors.Add(nameof(BodyValues), Numbers.FindRangeError(BodyValues, 1, 1 << 30));
        errors.Add(nameof(Requests), Numbers.FindRangeError(Requests, 1, 1_000_000));
        errors.Add(nameof(BodyBytesInFlight), Numbers.FindRangeError(BodyBytesInFlight, 1, int.MaxValue));
        errors.Add(nameof(DocumentBytes), Numbers.FindRangeError(DocumentBytes, 1, 1 << 28));
        errors.Add(nameof(Nesting), Numbers.FindRangeError(Nesting, 4, MaxNesting));
        errors.Add(nameof(BatchOperations), Numbers.FindRangeError(BatchOperations, 1, 100_000));
        errors.Add(nameof(BulkItems), Numbers.FindRangeError(BulkItems, 1, 1_000_000));
        errors.Add(nameof(StreamTopics), Numbers.FindRangeError(StreamTopics, 1, 10_000));
        errors.Add(nameof(StreamBufferBytes), Numbers.FindRangeError(StreamBufferBytes, 1024, 1 << 30));
        errors.Add(nameof(MountsPerDay), Numbers.FindRangeError(MountsPerDay, 1, int.MaxValue));
        errors.Add(nameof(UploadBytesPerCaller), Numbers.FindRangeError(UploadBytesPerCaller, 1, 1L << 40));
        errors.Add(nameof(Streams), Numbers.FindRangeError(Streams, 1, 10_000_000));
    }
}
