using System.Collections.Concurrent;
using Polly.CircuitBreaker;

namespace Tandem.Jobs;

/// <summary>
/// The node's boundaries: one for each preset, and those declared in code or settings. Circuits are per node.
/// </summary>
public sealed class Boundaries
{
    internal const string Outbound = "outbound";
    private const int MaxHosts = 500;

    // Only a target that is down opens its circuit: one that answers 500 on one path may serve the others.
    private static readonly BoundaryOptions OutboundOptions = new()
    {
        Circuit = new CircuitOptions { FailureRatio = 0.9, BreakDuration = TimeSpan.FromSeconds(10) },
    };

    // The key ignores letter case and dashes (Spelling.Fold), since an environment variable cannot spell a dash.
    private readonly Dictionary<string, BoundaryRegistration> _declared = [];

    // The boundaries that have been used, under their declared name and each spelling that was asked for.
    private readonly ConcurrentDictionary<string, Boundary> _byName = new();
    private readonly ConcurrentDictionary<string, Boundary> _byHost = new();
    private readonly AttemptLog _log;
    private readonly ErrorHandler _errors;
    private readonly TimeProvider _time;

    internal Boundaries(
        IEnumerable<BoundaryRegistration> registrations,
        IReadOnlyDictionary<string, BoundarySettings> settings,
        AttemptLog log,
        ErrorHandler errors,
        TimeProvider time
    )
    {
        _log = log;
        _errors = errors;
        _time = time;

        // A later declaration replaces an earlier one of the same name.
        foreach (var preset in Enum.GetValues<BoundaryPreset>())
        {
            Declare(EnumNames.Of(preset), BoundarySettings.OptionsOf(preset));
        }

        Declare(Outbound, OutboundOptions);
        foreach (var (name, options) in registrations)
        {
            Declare(name, options);
        }

        var settingErrors = new FieldErrors();
        foreach (var (name, overrides) in settings)
        {
            ApplySettings(name, overrides, settingErrors);
        }

        foreach (var (name, options) in _declared.Values)
        {
            settingErrors.Add(name, Names.FindNameError(name));
            options.Check(settingErrors.Under(name));
        }

        settingErrors.ThrowIfAnySetting("Tandem:Boundaries");
    }

    /// <summary>The boundary with this name, in any letter case and with or without dashes.</summary>
    /// <exception cref="ArgumentException">There is none.</exception>
    public Boundary this[string name] => _byName.TryGetValue(name, out var boundary) ? boundary : Resolve(name);

    /// <summary>The state of every circuit that this node knows, used or not.</summary>
    internal SortedDictionary<string, CircuitState> GetCircuitStates()
    {
        var states = new SortedDictionary<string, CircuitState>(StringComparer.Ordinal);
        foreach (var (name, _) in _declared.Values)
        {
            if (name != Outbound)
            {
                states.TryAdd(name, _byName.GetValueOrDefault(name)?.State ?? CircuitState.Closed);
            }
        }

        foreach (var boundary in _byHost.Values)
        {
            states.TryAdd(boundary.Name, boundary.State);
        }

        return states;
    }

    /// <summary>The boundary of one outbound target, with the options of the boundary <c>outbound</c>.</summary>
    /// <param name="authority">The target's host and port.</param>
    /// <param name="isFault">Which failures count towards opening its circuit.</param>
    internal Boundary ForHost(string authority, Func<Exception, bool> isFault)
    {
        if (_byHost.TryGetValue(authority, out var boundary))
        {
            return boundary;
        }

        // Callers choose the hosts, so their number must not decide how much memory is used.
        if (_byHost.Count >= MaxHosts)
        {
            EvictHalfOfHosts();
        }

        var options = _declared[Outbound].Options;
        return _byHost.GetOrAdd(authority, _ => new Boundary(
            $"{Outbound}:{authority}",
            options,
            _log,
            _errors,
            _time,
            isFault
        ));
    }

    /// <summary>Closes this node's circuits whose names match a pattern.</summary>
    internal Task CloseAsync(string pattern)
    {
        var matching = _byName
            .Values.Concat(_byHost.Values)
            .Where(boundary => Names.Matches(Spelling.Normalize(pattern), Spelling.Normalize(boundary.Name)));
        return Task.WhenAll(matching.Select(boundary => boundary.CloseAsync()));
    }

    private void Declare(string name, BoundaryOptions options) =>
        _declared[Spelling.Normalize(name)] = new BoundaryRegistration(name, options);

    private void ApplySettings(string name, BoundarySettings overrides, FieldErrors errors)
    {
        var declared = _declared.GetValueOrDefault(Spelling.Normalize(name));
        var defaults = overrides.Preset is { } preset ? BoundarySettings.OptionsOf(preset) : declared?.Options;
        if (defaults is null)
        {
            errors.Add(name, "No boundary has this name. To declare one here, give it a Preset.", SimilarNames(name));
            return;
        }

        Declare(declared?.Name ?? name, overrides.ApplyTo(defaults));
    }

    /// <summary>Finds or creates the boundary for a spelling that has not been asked for before.</summary>
    private Boundary Resolve(string name)
    {
        if (!_declared.TryGetValue(Spelling.Normalize(name), out var declared))
        {
            throw new ArgumentException(
                $"There is no boundary '{name}'.{Spelling.DidYouMean(SimilarNames(name))}",
                nameof(name)
            );
        }

        var boundary = _byName.GetOrAdd(declared.Name, _ => new Boundary(
            declared.Name,
            declared.Options,
            _log,
            _errors,
            _time
        ));
        _byName[name] = boundary;
        return boundary;
    }

    // Closed circuits sort first, so that those which keep calls from a dead host are the last to go.
    private void EvictHalfOfHosts()
    {
        var evicted = _byHost.ToArray().OrderBy(host => host.Value.State).Take(MaxHosts / 2).ToList();
        foreach (var host in evicted)
        {
            _byHost.TryRemove(host);
        }
    }

    private IReadOnlyList<string> SimilarNames(string name) =>
        Spelling.Suggest(name, _declared.Values.Select(declared => declared.Name));
}
