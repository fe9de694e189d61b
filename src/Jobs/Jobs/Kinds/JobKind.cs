using System.Reflection;

namespace Tandem.Jobs;

/// <summary>A kind of job, and its handler where this node has one.</summary>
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

    public Type? HandlerType { get; init; }

    public Func<IServiceProvider, object, JobContext, CancellationToken, Task>? Handle { get; init; }

    public static JobKind ForArgs(Type args)
    {
        var attribute = args.GetCustomAttribute<JobAttribute>()
            ?? throw Unusable(args, "it has no [Job(\"kind\")] attribute.");
        var problem = Names.Problem(attribute.Kind)
            ?? Names.Problem(attribute.Queue)
            ?? (
                attribute.Kind.StartsWith(OwnKinds.Prefix, StringComparison.Ordinal)
                && args.Assembly != typeof(JobKind).Assembly
                    ? $"Kinds that start with '{OwnKinds.Prefix}' are Tandem's own."
                    : null
            );
        try
        {
            return problem is not null ? throw Unusable(args, $"its kind or queue is not valid. {problem}")
                : JobRequest.TimeoutProblem(Duration(attribute.Timeout)) is { } range
                    ? throw Unusable(args, $"its timeout is not valid. {range}")
                : new(
                    attribute.Kind,
                    args,
                    attribute.Queue,
                    attribute.OpenToRest,
                    Duration(attribute.Timeout),
                    Duration(attribute.Retention)
                );
        }
        catch (FormatException exception)
        {
            throw Unusable(args, exception.Message);
        }
    }

    /// <summary>One kind for each <see cref="IJobHandler{TArgs}"/> that the type implements.</summary>
    public static IEnumerable<JobKind> ForHandler(Type handler) =>
        ContractsOf(handler)
            .Select(contract =>
                typeof(JobKind)
                    .GetMethod(nameof(Handled), BindingFlags.Static | BindingFlags.NonPublic)!
                    .MakeGenericMethod(handler, contract.GenericTypeArguments[0])
                    .CreateDelegate<Func<JobKind>>()()
            );

    public static TandemException Unusable(Type type, string reason) =>
        new(ErrorCodes.InvalidSettings, $"{type.FullName} cannot be a job: {reason}");

    public static bool IsHandler(Type type) => ContractsOf(type).Any();

    private static IEnumerable<Type> ContractsOf(Type handler) =>
        handler
            .GetInterfaces()
            .Where(contract => contract.IsGenericType && contract.GetGenericTypeDefinition() == typeof(IJobHandler<>));

    private static TimeSpan? Duration(string? text) => text is null ? null : Durations.Parse(text);

    private static JobKind Handled<THandler, TArgs>()
        where THandler : IJobHandler<TArgs>
        where TArgs : class
    {
        return RetryOverrides.Problem(THandler.Retry) is { } problem
            ? throw Unusable(typeof(THandler), $"its retry strategy is not valid. {problem}")
            : ForArgs(typeof(TArgs)) with
            {
                Retry = THandler.Retry,
                HandlerType = typeof(THandler),
                Handle = (services, args, job, cancellationToken) =>
                    services.GetRequiredService<THandler>().HandleAsync((TArgs)args, job, cancellationToken),
            };
    }
}
