using System.Collections.Concurrent;
using Polly.CircuitBreaker;

namespace Tandem.Jobs;

/// <summary>The node's boundaries: one for each preset, and those declared in code or settings. Circuits are per node.</summary>
public sealed class Boundaries
{
    internal const string Outbound = "outbound";
    private const int MostHosts = 500;

    // Only a target that is down opens its circuit: one that answers 500 on one path may serve the others.
    private static readonly BoundaryOptions OutboundOptions = new()
    {
        Circuit = new() { FailureRatio = 0.9, BreakDuration = TimeSpan.FromSeconds(10) },
    };

    // By folded name, since an environment variable cannot spell a dash.
    private readonly Dictionary<string, (string Name, BoundaryOptions Options)> _declared = [];
    private readonly ConcurrentDictionary<string, Boundary> _named = new();
    private readonly ConcurrentDictionary<string, Boundary> _hosts = new();
    private readonly Func<string, BoundaryOptions, Func<Exception, bool>?, Boundary> _create;

    internal Boundaries(
        IEnumerable<BoundaryRegistration> registrations,
        IReadOnlyDictionary<string, BoundarySettings> settings,
        AttemptLog log,
        ErrorHandler errors,
        TimeProvider time
    )
    {
        _create = (name, options, isFault) => new(name, options, log, errors, time, isFault);
        var presets = Enum.GetValues<BoundaryPreset>()
            .Select(preset => new BoundaryRegistration(Words.Of(preset), BoundarySettings.OptionsOf(preset)));
        foreach (var (name, options) in presets.Append(new(Outbound, OutboundOptions)).Concat(registrations))
        {
            _declared[Spelling.Fold(name)] = (name, options);
        }

        var mistakes = new FieldErrors();
        foreach (var (name, overrides) in settings)
        {
            var isKnown = _declared.TryGetValue(Spelling.Fold(name), out var known);
            if ((overrides.Preset is { } preset ? BoundarySettings.OptionsOf(preset) : known.Options) is { } basis)
            {
                _declared[Spelling.Fold(name)] = (isKnown ? known.Name : name, overrides.ApplyTo(basis));
            }
            else
            {
                mistakes.Add(name, "No boundary has this name. To declare one here, give it a Preset.", Nearest(name));
            }
        }

        foreach (var (name, options) in _declared.Values)
        {
            mistakes.Add(name, Names.Problem(name));
            options.Check(mistakes.Under(name));
        }

        mistakes.ThrowIfAnySetting("Tandem:Boundaries");
    }

    /// <summary>The boundary with this name, in any letter case and with or without dashes.</summary>
    /// <exception cref="ArgumentException">There is none.</exception>
    public Boundary this[string name] =>
        _named.TryGetValue(name, out var boundary) ? boundary
        : !_declared.TryGetValue(Spelling.Fold(name), out var declared)
            ? throw new ArgumentException(
                $"There is no boundary '{name}'.{Spelling.DidYouMean(Nearest(name))}",
                nameof(name)
            )
        : _named[name] = _named.GetOrAdd(declared.Name, _ => _create(declared.Name, declared.Options, null));

    /// <summary>The state of every circuit that this node knows, used or not.</summary>
    internal SortedDictionary<string, CircuitState> States() =>
        new(
            _declared
                .Values.Where(declared => declared.Name != Outbound)
                .Select(declared =>
                    (declared.Name, State: _named.GetValueOrDefault(declared.Name)?.State ?? CircuitState.Closed)
                )
                .Concat(_hosts.Values.Select(host => (host.Name, host.State)))
                .DistinctBy(circuit => circuit.Name)
                .ToDictionary(),
            StringComparer.Ordinal
        );

    /// <summary>The boundary of one outbound target, which takes its options from the boundary <c>outbound</c>.</summary>
    internal Boundary ForHost(string authority, Func<Exception, bool> isFault)
    {
        if (_hosts.TryGetValue(authority, out var known))
        {
            return known;
        }

        // Callers choose the hosts, so their number must not decide how much memory is used.
        if (_hosts.Count >= MostHosts)
        {
            _hosts
                .ToArray()
                .OrderBy(host => host.Value.State)
                .Take(MostHosts / 2)
                .ToList()
                .ForEach(host => _hosts.TryRemove(host));
        }

        return _hosts.GetOrAdd(authority, _ =>
            _create($"{Outbound}:{authority}", _declared[Outbound].Options, isFault)
        );
    }

    /// <summary>Closes this node's circuits whose names match a pattern.</summary>
    internal Task CloseAsync(string pattern) =>
        Task.WhenAll(
            _named
                .Values.Concat(_hosts.Values)
                .Where(boundary => Names.Matches(Spelling.Fold(pattern), Spelling.Fold(boundary.Name)))
                .Select(boundary => boundary.CloseAsync())
        );

    private IReadOnlyList<string> Nearest(string name) =>
        Spelling.Nearest(name, _declared.Values.Select(declared => declared.Name));
}
