using System.Collections.Concurrent;

namespace Tandem.Jobs;

/// <summary>The kinds that this node can run.</summary>
internal sealed class JobKinds
{
    private readonly Dictionary<string, JobKind> _byName = new(StringComparer.OrdinalIgnoreCase);
    private readonly ConcurrentDictionary<Type, JobKind> _byArgs = new();

    public JobKinds(IEnumerable<JobHandlerRegistration> registrations, ValueJson values)
    {
        foreach (
            var kind in registrations.Distinct().SelectMany(registration => JobKind.ForHandler(registration.Handler))
        )
        {
            if (values.ProblemWith(kind.ArgsType) is { } problem)
            {
                throw JobKind.Unusable(kind.ArgsType, problem);
            }

            _byArgs[kind.ArgsType] = _byName.TryAdd(kind.Name, kind)
                ? kind
                : throw JobKind.Unusable(
                    kind.HandlerType!,
                    $"{_byName[kind.Name].HandlerType!.FullName} handles the kind '{kind.Name}' already."
                );
        }
    }

    public JobKind? Find(string name) => _byName.GetValueOrDefault(name);

    /// <summary>An app may enqueue a kind that only another app's workers handle.</summary>
    public JobKind ForArgs(Type args) => _byArgs.GetOrAdd(args, JobKind.ForArgs);

    /// <summary>A kind that is closed to a REST caller is, to that caller, one that does not exist.</summary>
    public JobKind Require(string name, bool fromRest, FieldErrors errors)
    {
        if (Find(name.Trim()) is { } kind && (kind.OpenToRest || !fromRest))
        {
            return kind;
        }

        var known = _byName.Values.Where(other => other.OpenToRest || !fromRest).Select(other => other.Name);
        errors.Add(
            "kind",
            $"There is no job kind '{StorableText.Clip(name, 80)}'{(fromRest ? " that is open to REST callers" : "")}.",
            Spelling.Nearest(name, known)
        );
        throw errors.ToException(ErrorCodes.UnknownJobKind);
    }
}
