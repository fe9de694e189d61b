namespace Tandem.Data;

/// <summary>Gathers everything that is wrong with an input, so that one reply can name it all.</summary>
internal sealed class FieldErrors
{
    private const int MaxErrors = 200;
    private const int MaxErrorsInSummary = 5;
    private const int MaxShownValueLength = 80;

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

    public bool HasErrors => _errors.Count > 0;

    /// <summary>True once there is more than a reply will show, so that a search for more can stop.</summary>
    public bool IsFull => _errors.Count >= MaxErrors;

    public IReadOnlyList<(string Field, string Message)> All => _errors;

    /// <summary>The exception for an input with just one mistake.</summary>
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
        if (HasErrors)
        {
            throw ToException(code);
        }
    }

    /// <summary>Stops the start, naming each mistake by its key under <paramref name="section"/>.</summary>
    /// <param name="section">Such as <c>Tandem</c>.</param>
    /// <param name="valueOf">Given a key and the message about it, returns the key's value if that may be shown.</param>
    public void ThrowIfAnySetting(string section, Func<string, string, string?>? valueOf = null)
    {
        if (!HasErrors)
        {
            return;
        }

        var lines = new List<string>();
        foreach (var (field, message) in _errors)
        {
            var key = field.Replace('.', ':');
            var value = valueOf?.Invoke(key, message);
            var shownValue = string.IsNullOrEmpty(value)
                ? ""
                : $" ('{StorableText.Truncate(value, MaxShownValueLength)}')";
            lines.Add($"{section}:{key}{shownValue} is not valid. {message}");
        }

        throw new TandemException(ErrorCodes.InvalidSettings, string.Join(Environment.NewLine, lines));
    }

    public TandemException ToException(ErrorCode? code = null)
    {
        var summary = _errors.Take(MaxErrorsInSummary).Select(error => Summarize(error.Field, error.Message));
        return new TandemException(code ?? ErrorCodes.Invalid, string.Join(" ", summary))
        {
            Errors = ByField(),
            Suggestions = _suggestions.Count > 0 ? [.. _suggestions.Distinct()] : null,
        };
    }

    /// <summary>The messages of each field. Those about the input as a whole are under <c>$</c>.</summary>
    public Dictionary<string, string[]> ByField() =>
        _errors
            .GroupBy(error => error.Field == "" ? "$" : error.Field, error => error.Message)
            .ToDictionary(group => group.Key, group => group.ToArray());

    public string PathOf(string field) => _prefix == "" || field == "" ? _prefix + field : $"{_prefix}.{field}";

    private static string Summarize(string field, string message)
    {
        if (field == "")
        {
            return message;
        }

        // After "password:" the message itself would be masked as a secret.
        return SecretNames.IsSecret(field) ? $"{field} - {message}" : $"{field}: {message}";
    }
}
