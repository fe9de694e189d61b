using System.Reflection;

namespace Tandem.Jobs;

/// <summary>The polls in this node's code and settings. Only a node that declares a poll claims it.</summary>
internal sealed class DeclaredPolls
{
    public const string AttributePrefix = "attribute.";
    public const string ClosurePrefix = "closure.";
    public const string SettingsPrefix = "config.";

    private readonly Dictionary<string, DeclaredPoll> _byId = [];

    public DeclaredPolls(
        IEnumerable<PollRegistration> registrations,
        MappedPolls mapped,
        IReadOnlyDictionary<string, PollDefinition> settings,
        IServiceProvider services
    )
    {
        foreach (var registration in registrations.Distinct())
        {
            Declare(AppMethod.NameOf(registration.Method), () => FromAttribute(registration.Method, services));
        }

        var appPolls = mapped.Close();
        var builtInPolls = services.GetServices<BuiltInPolls>().SelectMany(feature => feature.Polls);
        foreach (var builder in appPolls.Concat(builtInPolls))
        {
            Declare($"'{builder.Id}'", () => FromBuilder(builder, services));
        }

        DeclareFromSettings(settings);
        Ids = [.. _byId.Keys];
    }

    public string[] Ids { get; }

    public DeclaredPoll? Find(string id) => _byId.GetValueOrDefault(id);

    /// <summary>The declaration that a claimed poll comes from. Null if it has none, or this node lacks it.</summary>
    public DeclaredPoll? FindFor(PollRun run) => run.Code is null ? null : Find(run.Code);

    public async Task SaveAllAsync(UnitOfWork work, SecretVault vault)
    {
        var stored = await PollStore.FindDefinitionsAsync(work, Ids);
        var storedById = stored.ToDictionary(poll => poll.Id);
        var rows = _byId
            .Values.Where(poll => poll.RunsUnbound)
            .Select(poll =>
                poll.Definition.ToRow(poll.Id, code: poll.Id, vault, storedById.GetValueOrDefault(poll.Id))
            );
        await PollStore.SaveAsync(work, [.. rows]);
    }

    private static DeclaredPoll FromAttribute(MethodInfo method, IServiceProvider services)
    {
        var attribute = method.GetCustomAttribute<PollAttribute>()!;
        if (AppMethod.FindSignatureError(method) is { } error)
        {
            throw new FormatException(error);
        }

        var function = new PollFunction(new AppMethod(method), services);
        var definition = new PollDefinition(Durations.Parse(attribute.Interval))
        {
            Event = attribute.Event,
            StopOnError = attribute.StopOnError,
            Enabled = attribute.Enabled,
            Timeout = attribute.Timeout is null ? null : Durations.Parse(attribute.Timeout),
            Retry = new RetryOverrides
            {
                Strategy = attribute.Backoff,
                MaxAttempts = attribute.MaxAttempts == 0 ? null : attribute.MaxAttempts,
                Delay = attribute.RetryDelay is null ? null : Durations.Parse(attribute.RetryDelay),
            },
        };

        if (Array.Find(function.Arguments, parameter => !parameter.HasDefaultValue) is { } required)
        {
            throw new FormatException(
                $"its parameter '{required.Name}' is no registered service. Only a closure can take arguments."
            );
        }

        var id = attribute.Name ?? AttributePrefix + AppMethod.NameOf(method);
        return new DeclaredPoll(id, definition, function);
    }

    private static DeclaredPoll FromBuilder(PollBuilder builder, IServiceProvider services)
    {
        if (builder.Interval is null)
        {
            throw new FormatException("it has no interval. Add Every(\"5s\").");
        }

        var options = builder.Options;
        var definition = new PollDefinition(Durations.Parse(builder.Interval))
        {
            Sql = builder.Sql,
            Event = options.Event,
            StopOnError = options.StopOnError,
            Enabled = options.Enabled,
            Timeout = options.Timeout,
            Retry = options.Retry is null ? null : RetryOverrides.Of(options.Retry),
        };
        if (builder.Function is null)
        {
            return new DeclaredPoll(builder.Id, definition, Function: null);
        }

        var function = new PollFunction(new AppMethod(builder.Function), services);
        foreach (var parameter in function.Arguments)
        {
            RequireBindable(parameter, services.GetRequiredService<ValueJson>());
        }

        return new DeclaredPoll(builder.Id, definition, function);
    }

    private static void RequireBindable(ParameterInfo parameter, ValueJson values)
    {
        if (parameter.ParameterType is { IsInterface: true, IsGenericType: false })
        {
            throw new FormatException($"its parameter '{parameter.Name}' is no registered service.");
        }

        var error = values.FindTypeError(parameter.ParameterType);
        if (error is not null && !parameter.HasDefaultValue)
        {
            throw new FormatException($"its parameter '{parameter.Name}' cannot be bound. {error}");
        }
    }

    private static void RequireValid(DeclaredPoll poll)
    {
        var errors = new FieldErrors();
        errors.Add("id", Names.FindNameError(poll.Id));
        ObjectValidator.Check(poll.Definition, errors);
        if (errors.HasErrors)
        {
            throw new FormatException(errors.ToException().Message);
        }

        if (poll.Function is { ReturnsValue: false })
        {
            throw new FormatException("it returns no value.");
        }
    }

    /// <summary>Adds a poll from code. Each step reports a mistake by a <see cref="FormatException"/>.</summary>
    private void Declare(string label, Func<DeclaredPoll> create)
    {
        try
        {
            var poll = create();
            RequireValid(poll);
            if (!_byId.TryAdd(poll.Id, poll))
            {
                throw new FormatException($"another poll has the id '{poll.Id}'.");
            }
        }
        catch (FormatException exception)
        {
            throw new TandemException(ErrorCodes.InvalidSettings, $"{label} cannot be a poll: {exception.Message}");
        }
    }

    /// <summary>A poll in the settings replaces one from code that has the same id.</summary>
    private void DeclareFromSettings(IReadOnlyDictionary<string, PollDefinition> settings)
    {
        var errors = new FieldErrors();
        foreach (var (name, definition) in settings)
        {
            var id = SettingsPrefix + name;
            if (Names.FindNameError(id) is { } idError)
            {
                errors.Add(name, idError);
            }
            else if ((definition.Http is null) == (definition.Sql is null))
            {
                errors.Add(name, "Give either Http or Sql.");
            }

            ObjectValidator.Check(definition, errors.Under(name));
            _byId[id] = new DeclaredPoll(id, definition, Function: null);
        }

        errors.ThrowIfAnySetting("Tandem:Polls");
    }
}
