using System.Linq.Expressions;
using System.Reflection;

namespace Tandem.Jobs;

/// <summary>One of the app's methods or lambdas, compiled once so that a call needs no reflection.</summary>
internal sealed class AppMethod
{
    private readonly Func<object?, object?[], object?> _call;
    private readonly Func<object?, ValueTask<object?>> _await;
    private readonly Delegate? _function;

    /// <summary>A method whose instance, unless it is static, comes from the scope.</summary>
    public AppMethod(MethodInfo method)
        : this(method, method.GetParameters(), null) { }

    // A delegate may be closed over its method's first parameter, as one made from an extension method is.
    public AppMethod(Delegate function)
        : this(
            InvokeOf(function),
            function.Method.GetParameters()[^InvokeOf(function).GetParameters().Length..],
            function
        ) { }

    private AppMethod(MethodInfo method, ParameterInfo[] parameters, Delegate? function)
    {
        Parameters = parameters;
        _function = function;
        Owner = method.IsStatic || function is not null ? null : method.ReflectedType;
        var target = Expression.Parameter(typeof(object));
        var arguments = Expression.Parameter(typeof(object[]));
        var call = Expression.Call(
            method.IsStatic ? null : Expression.Convert(target, method.DeclaringType!),
            method,
            method
                .GetParameters()
                .Select(
                    (parameter, index) =>
                        Expression.Convert(
                            Expression.ArrayIndex(arguments, Expression.Constant(index)),
                            parameter.ParameterType
                        )
                )
        );
        Expression body =
            method.ReturnType == typeof(void)
                ? Expression.Block(call, Expression.Constant(null))
                : Expression.Convert(call, typeof(object));
        _call = Expression.Lambda<Func<object?, object?[], object?>>(body, target, arguments).Compile();
        (ResultType, _await) = AwaiterFor(method.ReturnType);
    }

    public ParameterInfo[] Parameters { get; }

    /// <summary>The class that must be injectable, if any.</summary>
    public Type? Owner { get; }

    /// <summary>What the method gives once it has been awaited; <see cref="void"/> for nothing.</summary>
    public Type ResultType { get; }

    public static string NameOf(MethodInfo method) => $"{method.ReflectedType!.Name}.{method.Name}";

    /// <summary>The methods of a type that carry an attribute, those that cannot be used included.</summary>
    public static IEnumerable<MethodInfo> Marked<TAttribute>(Type type)
        where TAttribute : Attribute =>
        type.GetMethods(BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static)
            .Where(method => method.IsDefined(typeof(TAttribute)) && (method.IsStatic || !type.IsAbstract));

    /// <summary>Why Tandem cannot call a method, or null if it can.</summary>
    public static string? Problem(MethodInfo method) =>
        !method.IsPublic ? "it is not public."
        : method.ContainsGenericParameters ? "it is generic."
        : method
            .GetParameters()
            .Any(parameter => parameter.ParameterType.IsByRef || parameter.ParameterType.IsByRefLike)
            ? "it has a ref, out or span parameter."
        : method.ReturnType == typeof(void)
        && method.IsDefined(typeof(System.Runtime.CompilerServices.AsyncStateMachineAttribute))
            ? "it is async void, so nobody could wait for it. Return a Task."
        : null;

    public static bool IsService(ParameterInfo parameter, IServiceProvider services)
    {
        // The container claims to have a list of anything.
        var type = parameter.ParameterType;
        var item =
            type.IsGenericType && type.GetGenericTypeDefinition() == typeof(IEnumerable<>)
                ? type.GenericTypeArguments[0]
                : type;
        return parameter.IsDefined(typeof(FromKeyedServicesAttribute))
            || services.GetRequiredService<IServiceProviderIsService>().IsService(item);
    }

    /// <summary>Gets a parameter's service from a scope.</summary>
    public static Func<IServiceProvider, object> ServiceFor(ParameterInfo parameter) =>
        parameter.GetCustomAttribute<FromKeyedServicesAttribute>() is { } keyed
            ? services => services.GetRequiredKeyedService(parameter.ParameterType, keyed.Key)
            : services => services.GetRequiredService(parameter.ParameterType);

    /// <summary>Reflection gives <c>default</c> of a struct as null, and that of a nullable enum as a number.</summary>
    public static object? DefaultOf(ParameterInfo parameter) =>
        (parameter.HasDefaultValue ? parameter.DefaultValue : null) is not { } value
            ? (parameter.ParameterType.IsValueType ? Activator.CreateInstance(parameter.ParameterType) : null)
        : Nullable.GetUnderlyingType(parameter.ParameterType) is { IsEnum: true } named ? Enum.ToObject(named, value)
        : value;

    public ValueTask<object?> InvokeAsync(IServiceProvider services, object?[] arguments) =>
        InvokeOnAsync(Owner is null ? _function : services.GetRequiredService(Owner), arguments);

    public ValueTask<object?> InvokeOnAsync(object? target, object?[] arguments) => _await(_call(target, arguments));

    private static MethodInfo InvokeOf(Delegate function) => function.GetType().GetMethod(nameof(Action.Invoke))!;

    private static (Type, Func<object?, ValueTask<object?>>) AwaiterFor(Type returned)
    {
        var open = returned.IsGenericType ? returned.GetGenericTypeDefinition() : null;
        if (open == typeof(Task<>) || open == typeof(ValueTask<>))
        {
            var awaiter = typeof(AppMethod)
                .GetMethod(nameof(AwaitValueAsync), BindingFlags.Static | BindingFlags.NonPublic)!
                .MakeGenericMethod(returned.GenericTypeArguments);
            return (returned.GenericTypeArguments[0], awaiter.CreateDelegate<Func<object?, ValueTask<object?>>>());
        }

        return returned == typeof(Task) || returned == typeof(ValueTask)
            ? (typeof(void), AwaitNothingAsync)
            : (returned, value => new(value));
    }

    private static async ValueTask<object?> AwaitValueAsync<T>(object? pending) =>
        pending is Task<T> task ? await task : await (ValueTask<T>)pending!;

    private static async ValueTask<object?> AwaitNothingAsync(object? pending)
    {
        await (pending as Task ?? ((ValueTask)pending!).AsTask());
        return null;
    }
}
