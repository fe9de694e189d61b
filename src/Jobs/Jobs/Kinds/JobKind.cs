using System.Reflection;

namespace Tandem.Jobs;

/// <summary>A kind of job as its <see cref="JobAttribute"/> declares it, and its handler where this node has one.</summary>
internal sealed record JobKind(
    string Name,
    Type ArgsType,
    string Queue,
    bool OpenToRest,
    TimeSpan? Timeout,
    TimeSpan? Retention
)
{
    public RetryStrategy Retry { get; init; } = RetryStrategy.Jobs;

    public SharingAdvice Advice { get; } = SharingAdvice.ForAppCode();

    public Type? HandlerType { get; init; }

    /// <summary>Resolves the handler from the attempt's scope and calls it with the job's arguments.</summary>
    public Func<IServiceProvider, object, JobContext, CancellationToken, Task>? Handle { get; init; }

    /// <summary>The kind that a type of arguments declares, without a handler.</summary>
    public static JobKind ForArgs(Type argsType)
    {
        var attribute = argsType.GetCustomAttribute<JobAttribute>();
        if (attribute is null)
        {
            throw InvalidDeclaration(argsType, "it has no [Job(\"kind\")] attribute.");
        }

        if (FindNameError(attribute, argsType) is { } nameError)
        {
            throw InvalidDeclaration(argsType, $"its kind or queue is not valid. {nameError}");
        }

        var timeout = ParseDuration(attribute.Timeout, argsType);
        if (JobRequest.FindTimeoutError(timeout) is { } timeoutError)
        {
            throw InvalidDeclaration(argsType, $"its timeout is not valid. {timeoutError}");
        }

        var retention = ParseDuration(attribute.Retention, argsType);
        return new JobKind(attribute.Kind, argsType, attribute.Queue, attribute.OpenToRest, timeout, retention);
    }

    /// <summary>One kind for each <see cref="IJobHandler{TArgs}"/> that the type implements.</summary>
    public static IEnumerable<JobKind> ForHandler(Type handler)
    {
        // A handler's retry strategy is a static interface member, which only generic code can read.
        var definition = typeof(JobKind).GetMethod(nameof(WithHandler), BindingFlags.Static | BindingFlags.NonPublic)!;
        foreach (var handlerInterface in HandlerInterfacesOf(handler))
        {
            var argsType = handlerInterface.GenericTypeArguments[0];

            // Through a delegate, because Invoke would wrap the exception of an invalid declaration.
            var createKind = definition.MakeGenericMethod(handler, argsType).CreateDelegate<Func<JobKind>>();
            yield return createKind();
        }
    }

    public static bool IsHandler(Type type) => HandlerInterfacesOf(type).Any();

    public static TandemException InvalidDeclaration(Type type, string reason) =>
        new(ErrorCodes.InvalidSettings, $"{type.FullName} cannot be a job: {reason}");

    private static JobKind WithHandler<THandler, TArgs>()
        where THandler : IJobHandler<TArgs>
        where TArgs : class
    {
        if (RetryOverrides.FindError(THandler.Retry) is { } error)
        {
            throw InvalidDeclaration(typeof(THandler), $"its retry strategy is not valid. {error}");
        }

        return ForArgs(typeof(TArgs)) with
        {
            Retry = THandler.Retry,
            HandlerType = typeof(THandler),
            Handle = (services, args, job, cancellationToken) =>
                services.GetRequiredService<THandler>().HandleAsync((TArgs)args, job, cancellationToken),
        };
    }

    private static IEnumerable<Type> HandlerInterfacesOf(Type handler) =>
        handler.GetInterfaces().Where(IsHandlerInterface);

    private static bool IsHandlerInterface(Type type) =>
        type.IsGenericType && type.GetGenericTypeDefinition() == typeof(IJobHandler<>);

    private static string? FindNameError(JobAttribute attribute, Type argsType)
    {
        var error = Names.FindNameError(attribute.Kind) ?? Names.FindNameError(attribute.Queue);
        if (error is not null)
        {
            return error;
        }

        var isDeclaredByApp = !TypeNames.IsTandemType(argsType);
        if (isDeclaredByApp && InternalKinds.IsHousekeeping(attribute.Kind))
        {
            return $"Kinds that start with '{InternalKinds.Prefix}' are Tandem's own.";
        }

        return null;
    }

    private static TimeSpan? ParseDuration(string? text, Type argsType)
    {
        try
        {
            return text is null ? null : Durations.Parse(text);
        }
        catch (FormatException exception)
        {
            throw InvalidDeclaration(argsType, exception.Message);
        }
    }
}
