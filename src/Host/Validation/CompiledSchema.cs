using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Tandem.Host;

/// <summary>A schema whose paths and rules have been checked.</summary>
internal sealed class CompiledSchema
{
    // Each pattern has its own timeout, but a document can have many values and a schema many patterns.
    private static readonly TimeSpan Budget = TimeSpan.FromSeconds(2);

    private readonly List<(DocumentPath Path, FieldRule[] Rules)> _fields = [];

    public CompiledSchema(Schema schema, RuleCatalog catalog, FieldErrors errors)
    {
        foreach (var (path, rules) in schema)
        {
            if (PathProblem(path) is { } problem)
            {
                errors.Add(path, problem);
                continue;
            }

            _fields.Add(
                (
                    ParsePath(path),
                    [
                        .. rules
                            .Select((rule, index) => catalog.Create(rule, errors.Under($"{path}.{index}")))
                            .OfType<FieldRule>(),
                    ]
                )
            );
        }
    }

    /// <summary>Also reads <c>lines[].sku</c> and <c>lines[0].sku</c>, as forms name their fields.</summary>
    public static DocumentPath ParsePath(string path) => DocumentPath.Parse(Dotted(path));

    public static string? PathProblem(string path) => DocumentPath.Problem(Dotted(path));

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
        var began = Stopwatch.GetTimestamp();
        var excused = TimeSpan.Zero;
        foreach (var (pattern, rules) in _fields)
        {
            foreach (var path in pattern.Expand(document).TakeWhile(_ => !errors.IsFull))
            {
                var isWanted = only?.Any(path.IsWithin) != false;
                path.TryGet(document, out var value);
                var field = path.ToString();
                var problems = new HashSet<string?>();
                foreach (var rule in isWanted ? rules.TakeWhile(_ => HasTime()) : [])
                {
                    var started = Stopwatch.GetTimestamp();
                    var problem = await rule.CheckAsync(
                        new(field, value, document, rule.Options, services) { Path = path }
                    );
                    errors.Add(field, problems.Add(problem) ? problem : null);
                    excused += rule.IsCustom ? Stopwatch.GetElapsedTime(started) : default;
                }

                if (!HasTime())
                {
                    errors.Add(
                        field,
                        $"Checking the data took longer than {Durations.Format(Budget)}, so it was given up here."
                    );
                    return;
                }
            }
        }

        bool HasTime() => Stopwatch.GetElapsedTime(began) - excused <= Budget;
    }

    private static string Dotted(string path) =>
        path.StartsWith('/')
            ? path
            : path.Replace("[]", "[*]", StringComparison.Ordinal)
                .Replace('[', '.')
                .Replace("]", "", StringComparison.Ordinal)
                .TrimStart(path.StartsWith('[') ? '.' : '\0');
}
