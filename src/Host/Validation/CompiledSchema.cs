using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Tandem.Host;

/// <summary>A schema whose paths and rules have been checked.</summary>
internal sealed class CompiledSchema
{
    // Each pattern has its own timeout, but a document can have many values and a schema many patterns.
    private static readonly TimeSpan CheckTimeout = TimeSpan.FromSeconds(2);

    private readonly List<(DocumentPath Path, FieldRule[] Rules)> _fields = [];

    public CompiledSchema(Schema schema, RuleCatalog catalog, FieldErrors errors)
    {
        foreach (var (path, rules) in schema)
        {
            if (FindPathError(path) is { } error)
            {
                errors.Add(path, error);
                continue;
            }

            var fieldRules = rules
                .Select((rule, index) => catalog.Create(rule, errors.Under($"{path}.{index}")))
                .OfType<FieldRule>()
                .ToArray();
            _fields.Add((ParsePath(path), fieldRules));
        }
    }

    /// <summary>Also reads <c>lines[].sku</c> and <c>lines[0].sku</c>, as forms name their fields.</summary>
    public static DocumentPath ParsePath(string path) => DocumentPath.Parse(ReplaceBrackets(path));

    public static string? FindPathError(string path) => DocumentPath.FindError(ReplaceBrackets(path));

    /// <summary>Runs each field's rules on every value that its path names.</summary>
    /// <param name="document">The data.</param>
    /// <param name="only">The paths to check, with all beneath them; null for all.</param>
    /// <param name="services">For custom rules.</param>
    /// <param name="errors">Gets what is wrong.</param>
    public async ValueTask CheckAsync(
        JsonNode? document,
        IReadOnlyList<DocumentPath>? only,
        IServiceProvider services,
        FieldErrors errors
    )
    {
        var run = new Run(document, services, errors);
        foreach (var (pattern, rules) in _fields)
        {
            foreach (var path in pattern.Expand(document))
            {
                if (errors.IsFull)
                {
                    break;
                }

                if (only is null || only.Any(path.IsWithin))
                {
                    await run.CheckFieldAsync(path, rules);
                }

                if (run.IsOutOfTime)
                {
                    errors.Add(
                        path.ToString(),
                        $"Checking the data took longer than {Durations.Format(CheckTimeout)}, so it was given up here."
                    );
                    return;
                }
            }
        }
    }

    private static string ReplaceBrackets(string path)
    {
        // In a JSON Pointer, brackets are ordinary characters.
        if (path.StartsWith('/'))
        {
            return path;
        }

        var dotted = path.Replace("[]", "[*]", StringComparison.Ordinal)
            .Replace('[', '.')
            .Replace("]", "", StringComparison.Ordinal);
        return dotted.TrimStart(path.StartsWith('[') ? '.' : '\0');
    }

    /// <summary>
    /// One check of one document. The time that the app's own rules take does not count towards its timeout.
    /// </summary>
    private sealed class Run(JsonNode? document, IServiceProvider services, FieldErrors errors)
    {
        private readonly long _startedAt = Stopwatch.GetTimestamp();
        private TimeSpan _timeInCustomRules;

        public bool IsOutOfTime => Stopwatch.GetElapsedTime(_startedAt) - _timeInCustomRules > CheckTimeout;

        public async ValueTask CheckFieldAsync(DocumentPath path, FieldRule[] rules)
        {
            path.TryGet(document, out var value);
            var field = path.ToString();

            // Several rules can give the same message, such as "Must be a number."
            var reported = new HashSet<string>();
            foreach (var rule in rules)
            {
                if (IsOutOfTime)
                {
                    return;
                }

                var ruleStartedAt = Stopwatch.GetTimestamp();
                var context = new RuleContext(field, value, document, rule.Options, services) { Path = path };
                var error = await rule.CheckAsync(context);
                if (error is not null && reported.Add(error))
                {
                    errors.Add(field, error);
                }

                if (rule.IsCustom)
                {
                    _timeInCustomRules += Stopwatch.GetElapsedTime(ruleStartedAt);
                }
            }
        }
    }
}
