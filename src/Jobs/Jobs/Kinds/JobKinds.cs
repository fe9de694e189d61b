using System.Collections.Concurrent;

namespace Tandem.Jobs;

/// <summary>The kinds that this node can run.</summary>
internal sealed class JobKinds
{
    private const int MaxQuotedNameLength = 80;

    private readonly Dictionary<string, JobKind> _byName = new(StringComparer.OrdinalIgnoreCase);
    private readonly ConcurrentDictionary<Type, JobKind> _byArgsType = new();

    public JobKinds(IEnumerable<JobHandlerRegistration> registrations, ValueJson values)
    {
        foreach (var registration in registrations.Distinct())
        {
            foreach (var kind in JobKind.ForHandler(registration.Handler))
            {
                Add(kind, values);
            }
        }
    }

    public JobKind? Find(string name) => _byName.GetValueOrDefault(name);

    /// <summary>Also knows kinds without a handler here: an app may enqueue one that only another app's workers handle.</summary>
    public JobKind ForArgs(Type args) => _byArgsType.GetOrAdd(args, JobKind.ForArgs);

    /// <summary>A kind that is closed to a REST caller is, to that caller, one that does not exist.</summary>
    public JobKind Require(string name, bool fromRest, FieldErrors errors)
    {
        var kind = Find(name.Trim());
        if (kind is not null && IsAvailable(kind, fromRest))
        {
            return kind;
        }

        var availableKinds = _byName.Values.Where(candidate => IsAvailable(candidate, fromRest));
        var suggestions = Spelling.Suggest(name, availableKinds.Select(candidate => candidate.Name));
        var quotedName = StorableText.Truncate(name, MaxQuotedNameLength);
        var restriction = fromRest ? " that is open to REST callers" : "";
        errors.Add("kind", $"There is no job kind '{quotedName}'{restriction}.", suggestions);
        throw errors.ToException(ErrorCodes.UnknownJobKind);
    }

    private static bool IsAvailable(JobKind kind, bool fromRest) => kind.OpenToRest || !fromRest;

    private void Add(JobKind kind, ValueJson values)
    {
        if (values.FindTypeError(kind.ArgsType) is { } error)
        {
            throw JobKind.InvalidDeclaration(kind.ArgsType, error);
        }

        if (!_byName.TryAdd(kind.Name, kind))
        {
            var firstHandler = _byName[kind.Name].HandlerType!;
            throw JobKind.InvalidDeclaration(
                kind.HandlerType!,
                $"{firstHandler.FullName} handles the kind '{kind.Name}' already."
            );
        }

        _byArgsType[kind.ArgsType] = kind;
    }
}
