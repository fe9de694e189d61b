using System.Reflection;

namespace Tandem.Jobs;

/// <summary>The polls in this node's code and settings. Only a node that declares one claims it.</summary>
internal sealed class DeclaredPolls
{
    public const string AttributePrefix = "attribute.";
    public const string ClosurePrefix = "closure.";
    public const string SettingsPrefix = "config.";

    private readonly Dictionary<string, DeclaredPoll> _byId = [];

    public DeclaredPolls(
        IEnumerable<PollRegistration> marked,
        MappedPolls mapped,
        IReadOnlyDictionary<string, PollDefinition> settings,
        IServiceProvider services
    )
    {
        foreach (var registration in marked.Distinct())
        {
            Add(AppMethod.NameOf(registration.Method), () => FromAttribute(registration.Method, services));
        }

        foreach (var poll in mapped.Close().Concat(services.GetServices<OwnPolls>().SelectMany(own => own.Polls)))
        {
            Add($"'{poll.Id}'", () => FromCode(poll, services));
        }

        var errors = new FieldErrors();
        foreach (var (name, definition) in settings)
        {
            errors.Add(
                name,
                Names.Problem(SettingsPrefix + name)
                    ?? ((definition.Http is null) == (definition.Sql is null) ? "Give either Http or Sql." : null)
            );
            ObjectValidator.Check(definition, errors.Under(name));
            _byId[SettingsPrefix + name] = new(SettingsPrefix + name, definition, null);
        }

        errors.ThrowIfAnySetting("Tandem:Polls");
        Ids = [.. _byId.Keys];
    }

    public string[] Ids { get; }

    public DeclaredPoll? Find(string id) => _byId.GetValueOrDefault(id);

    public async Task SaveAllAsync(UnitOfWork work, SecretVault vault)
    {
        var stored = (await PollStore.FindDefinitionsAsync(work, Ids)).ToDictionary(poll => poll.Id);
        var rows = _byId
            .Values.Where(poll => poll.RunsUnbound)
            .Select(poll => poll.Definition.ToRow(poll.Id, poll.Id, vault, stored.GetValueOrDefault(poll.Id)));
        await PollStore.SaveAsync(work, [.. rows]);
    }

    private static DeclaredPoll FromAttribute(MethodInfo method, IServiceProvider services)
    {
        var marked = method.GetCustomAttribute<PollAttribute>()!;
        var function = AppMethod.Problem(method) is { } problem
            ? throw new FormatException(problem)
            : new PollFunction(new(method), services);
        var definition = new PollDefinition(Durations.Parse(marked.Interval))
        {
            Event = marked.Event,
            StopOnError = marked.StopOnError,
            Enabled = marked.Enabled,
            Timeout = marked.Timeout is null ? null : Durations.Parse(marked.Timeout),
            Retry = new()
            {
                Strategy = marked.Backoff,
                MaxAttempts = marked.MaxAttempts == 0 ? null : marked.MaxAttempts,
                Delay = marked.RetryDelay is null ? null : Durations.Parse(marked.RetryDelay),
            },
        };
        return Array.Find(function.Arguments, parameter => !parameter.HasDefaultValue) is { } unbound
            ? throw new FormatException(
                $"its parameter '{unbound.Name}' is no registered service. Only a closure can take arguments."
            )
            : new(marked.Name ?? AttributePrefix + AppMethod.NameOf(method), definition, function);
    }

    private static DeclaredPoll FromCode(PollBuilder poll, IServiceProvider services)
    {
        var options = poll.Options;
        var definition = new PollDefinition(
            Durations.Parse(poll.Interval ?? throw new FormatException("it has no interval. Add Every(\"5s\")."))
        )
        {
            Sql = poll.Sql,
            Event = options.Event,
            StopOnError = options.StopOnError,
            Enabled = options.Enabled,
            Timeout = options.Timeout,
            Retry = options.Retry is null ? null : RetryOverrides.Of(options.Retry),
        };
        var function = poll.Function is null ? null : new PollFunction(new(poll.Function), services);
        foreach (var parameter in function?.Arguments ?? [])
        {
            if (parameter.ParameterType is { IsInterface: true, IsGenericType: false })
            {
                throw new FormatException($"its parameter '{parameter.Name}' is no registered service.");
            }

            var problem = services.GetRequiredService<ValueJson>().ProblemWith(parameter.ParameterType);
            if (problem is not null && !parameter.HasDefaultValue)
            {
                throw new FormatException($"its parameter '{parameter.Name}' cannot be bound. {problem}");
            }
        }

        return new(poll.Id, definition, function);
    }

    private void Add(string label, Func<DeclaredPoll> create)
    {
        try
        {
            var poll = create();
            var errors = new FieldErrors();
            errors.Add("id", Names.Problem(poll.Id));
            ObjectValidator.Check(poll.Definition, errors);
            _ =
                errors.Any ? throw new FormatException(errors.ToException().Message)
                : poll.Function is { ReturnsValue: false } ? throw new FormatException("it returns no value.")
                : _byId.TryAdd(poll.Id, poll) ? true
                : throw new FormatException($"another poll has the id '{poll.Id}'.");
        }
        catch (FormatException exception)
        {
            throw new TandemException(ErrorCodes.InvalidSettings, $"{label} cannot be a poll: {exception.Message}");
        }
    }
}
