namespace Tandem.Host;

/// <summary>One thing that a stream follows: <c>kind:name</c>, where the name can be a pattern, and for a document a path after <c>#</c>.</summary>
internal sealed record Topic(TopicSource Source, string Pattern, DocumentPath? Path = null)
{
    /// <summary>The bound poll that must keep running while the topic is followed.</summary>
    public string? Watches { get; init; }

    public bool IsExact => !Pattern.Contains('*');

    public bool IsEvents => Source.Kind == LogKinds.Event;

    /// <summary>The topics in a list. Those past the limit are left out if the caller is lenient.</summary>
    public static string[] Split(string? text, Limits limits, bool isLenient)
    {
        var listed = (text ?? "")
            .Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .Distinct()
            .ToList();
        return listed.Count == 0
                ? throw FieldErrors.Single("topics", "Name at least one topic, such as state:cart or event:order:*.")
            : listed.Count > limits.StreamTopics && !isLenient
                ? throw Limits.Exceeded(
                    ErrorCodes.LimitExceeded,
                    "The number of topics",
                    limits.StreamTopics,
                    nameof(Limits.StreamTopics)
                )
            : [.. listed.Take(limits.StreamTopics)];
    }

    public bool Matches(TopicSource source, string name) => source == Source && Names.Matches(Pattern, name);

    public static Topic Parse(string text, IReadOnlyList<TopicSource> sources)
    {
        var parts = text.Split(':', 2);
        var label = $"'{StorableText.Clip(text, 80)}'";
        if (
            parts.Length == 1
            || sources.FirstOrDefault(known => known.Kind.Equals(parts[0], StringComparison.OrdinalIgnoreCase))
                is not { } source
        )
        {
            throw FieldErrors.Single(
                "topics",
                $"{label} does not start with a kind of topic and a colon.",
                [.. Spelling.Nearest(parts[0], sources.Select(known => known.Kind)).Select(kind => kind + ":")]
            );
        }

        string[] place =
            source.HasPaths && parts[1].LastIndexOf('#') is >= 0 and var mark
                ? [parts[1][..mark], parts[1][(mark + 1)..]]
                : [parts[1]];
        return (Names.PatternProblem(place[0]) ?? DocumentPath.Problem(place.ElementAtOrDefault(1))) is { } problem
            ? throw FieldErrors.Single("topics", $"{label} is not valid. {problem}")
            : new(source, place[0], place is [_, not "" and var path] ? DocumentPath.Parse(path) : null);
    }
}
