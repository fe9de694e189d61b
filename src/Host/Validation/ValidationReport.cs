namespace Tandem.Host;

/// <summary>What a validation found.</summary>
public sealed class ValidationReport
{
    private readonly FieldErrors _errors;

    internal ValidationReport(FieldErrors errors)
    {
        _errors = errors;
        Errors = errors.ByField();
    }

    /// <summary>Whether nothing is wrong.</summary>
    public bool Valid => Errors.Count == 0;

    /// <summary>Messages by field, as in a problem reply. There are at most 200.</summary>
    public IReadOnlyDictionary<string, string[]> Errors { get; }

    /// <summary>Throws VAL001 with the errors, which a route answers with 400.</summary>
    public void ThrowIfInvalid() => _errors.ThrowIfAny();
}
