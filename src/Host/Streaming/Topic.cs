namespace Tandem.Host;

/// <summary>
/// One thing that a stream follows, written <c>kind:name</c>. The name can be a pattern, and a document's can be
/// followed by <c>#path</c>.
/// </summary>
internal sealed record Topic(TopicSource Source, string Pattern, DocumentPath? Path = null)
{
    private const int MaxQuotedLength = 80;

    /// <summary>The id of the bound poll that must keep running while the topic is followed.</summary>
    public string? BoundPollId { get; init; }

    /// <summary>Whether it names one thing, and is no pattern.</summary>
    public bool IsExact => !Pattern.Contains('*');

    public bool IsEventTopic => Source.Kind == LogKinds.Event;

    /// <summary>
    /// The distinct topics in a comma-separated list. Those past the limit are left out if the caller is lenient.
    /// </summary>
    public static string[] Split(string? text, Limits limits, bool isLenient)
    {
        var listed = (text ?? "")
            .Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .Distinct()
            .ToList();
        if (listed.Count == 0)
        {
            throw FieldErrors.Single("topics", "Name at least one topic, such as state:cart or event:order:*.");
        }

        if (listed.Count > limits.StreamTopics && !isLenient)
        {
            throw Limits.Exceeded(
                ErrorCodes.LimitExceeded,
                "The number of topics",
                limits.StreamTopics,
                nameof(Limits.StreamTopics)
            );
        }

        return [.. listed.Take(limits.StreamTopics)];
    }

    public static Topic Parse(string text, IReadOnlyList<TopicSource> sources)
    {
        var parts = text.Split(':', 2);
        var kind = parts[0];
        var source = sources.FirstOrDefault(candidate =>
            candidate.Kind.Equals(kind, StringComparison.OrdinalIgnoreCase)
        );
        if (parts.Length == 1 || source is null)
        {
            var nearestKinds = Spelling.Suggest(kind, sources.Select(candidate => candidate.Kind));
            throw FieldErrors.Single(
                "topics",
                $"{Quote(text)} does not start with a kind of topic and a colon.",
                [.. nearestKinds.Select(nearest => nearest + ":")]
            );
        }

        var (pattern, path) = SplitOffPath(parts[1], source);
        var error = Names.FindPatternError(pattern) ?? DocumentPath.FindError(path);
        if (error is not null)
        {
            throw FieldErrors.Single("topics", $"{Quote(text)} is not valid. {error}");
        }

        return new Topic(source, pattern, string.IsNullOrEmpty(path) ? null : DocumentPath.Parse(path));
    }

    public bool Matches(TopicSource source, string name) => source == Source && Names.Matches(Pattern, name);

    private static (string Pattern, string? Path) SplitOffPath(string text, TopicSource source)
    {
        var separator = text.LastIndexOf('#');
        if (!source.HasPaths || separator < 0)
        {
            return (text, null);
        }

        return (text[..separator], text[(separator + 1)..]);
    }

    private static string Quote(string text) => $"'{StorableText.Truncate(text, MaxQuotedLength)}'";
}
