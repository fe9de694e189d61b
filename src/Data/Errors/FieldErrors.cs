namespace Tandem.Data;

/// <summary>Gathers everything that is wrong with an input, so that one reply can name it all.</summary>
internal sealed class FieldErrors
{
    private const int MostFields = 200;
    private const int MostInSummary = 5;

    private readonly List<(string Field, string Message)> _errors;
    private readonly List<string> _suggestions;
    private readonly string _prefix;

    public FieldErrors()
        : this([], [], "") { }

    private FieldErrors(List<(string, string)> errors, List<string> suggestions, string prefix)
    {
        _errors = errors;
        _suggestions = suggestions;
        _prefix = prefix;
    }

    public bool Any => _errors.Count > 0;

    /// <summary>True once there is more than a reply will show, so that a search for more can stop.</summary>
    public bool IsFull => _errors.Count >= MostFields;

    public IReadOnlyList<(string Field, string Message)> All => _errors;

    public static TandemException Single(string field, string message, IReadOnlyList<string>? suggestions = null)
    {
        var errors = new FieldErrors();
        errors.Add(field, message, suggestions);
        return errors.ToException();
    }

    /// <summary>A view that puts <paramref name="field"/> before the name of each field added through it.</summary>
    public FieldErrors Under(string field) => new(_errors, _suggestions, PathOf(field));

    /// <summary>Records a message for a field. A null message means that the field is fine.</summary>
    public void Add(string field, string? message, IReadOnlyList<string>? suggestions = null)
    {
        if (message is null || IsFull)
        {
            return;
        }

        _errors.Add((PathOf(field), message + Spelling.DidYouMean(suggestions)));
        _suggestions.AddRange(suggestions ?? []);
    }

    public void ThrowIfAny(ErrorCode? code = null)
    {
        if (Any)
        {
            throw ToException(code);
        }
    }

    /// <summary>Stops the start, naming each mistake by its key under <paramref name="section"/>.</summary>
    /// <param name="section">Such as <c>Tandem</c>.</param>
    /// <param name="valueOf">The value of a key, where it may be shown.</param>
    public void ThrowIfAnySetting(string section, Func<string, string, string?>? valueOf = null)
    {
        if (Any)
        {
            throw new TandemException(
                ErrorCodes.InvalidSettings,
                string.Join(
                    Environment.NewLine,
                    from error in _errors
                    let key = error.Field.Replace('.', ':')
                    select $"{section}:{key}{(valueOf?.Invoke(key, error.Message) is [_, ..] value ? $" ('{StorableText.Clip(value, 80)}')" : "")} is not valid. {error.Message}"
                )
            );
        }
    }

    public TandemException ToException(ErrorCode? code = null)
    {
        // After "password:" the message itself would be masked as a secret.
        var summary = _errors
            .Take(MostInSummary)
            .Select(error =>
                error.Field == ""
                    ? error.Message
                    : $"{error.Field}{(SecretNames.IsSecret(error.Field) ? " -" : ":")} {error.Message}"
            );
        return new TandemException(code ?? ErrorCodes.Invalid, string.Join(" ", summary))
        {
            Errors = ByField(),
            Suggestions = _suggestions.Count > 0 ? [.. _suggestions.Distinct()] : null,
        };
    }

    public Dictionary<string, string[]> ByField() =>
        _errors
            .GroupBy(error => error.Field == "" ? "$" : error.Field, error => error.Message)
            .ToDictionary(group => group.Key, group => group.ToArray());

    public string PathOf(string field) => _prefix == "" || field == "" ? _prefix + field : $"{_prefix}.{field}";
}
