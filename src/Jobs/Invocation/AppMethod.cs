using System.Linq.Expressions;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace Tandem.Jobs;

/// <summary>One of the app's methods or lambdas, compiled once so that a call needs no reflection.</summary>
internal sealed class AppMethod
{
    private readonly Func<object?, object?[], object?> _call;
    private readonly ResultAwaiter _awaitResult;
    private readonly Delegate? _function;

    /// <summary>A method whose instance, unless it is static, comes from the scope.</summary>
    public AppMethod(MethodInfo method)
        : this(method, method.GetParameters(), function: null) { }

    public AppMethod(Delegate function)
        : this(InvokeMethodOf(function), ParametersOf(function), function) { }

    private AppMethod(MethodInfo method, ParameterInfo[] parameters, Delegate? function)
    {
        Parameters = parameters;
        InstanceType = method.IsStatic || function is not null ? null : method.ReflectedType;
        _function = function;
        _call = Compile(method);
        (ResultType, _awaitResult) = AwaiterFor(method.ReturnType);
    }

    /// <summary>Turns what the method returned, which may be a task, into its result.</summary>
    private delegate ValueTask<object?> ResultAwaiter(object? returned);

    public ParameterInfo[] Parameters { get; }

    /// <summary>The class whose instance the scope must provide. Null for a static method or a delegate.</summary>
    public Type? InstanceType { get; }

    /// <summary>What the method gives once it has been awaited; <see cref="void"/> for nothing.</summary>
    public Type ResultType { get; }

    public static string NameOf(MethodInfo method) => $"{method.ReflectedType!.Name}.{method.Name}";

    /// <summary>
    /// The methods of a type that carry an attribute. Non-public ones are included, so that they can be reported.
    /// </summary>
    public static IEnumerable<MethodInfo> MethodsWith<TAttribute>(Type type)
        where TAttribute : Attribute =>
        type.GetMethods(BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static)
            .Where(method => method.IsDefined(typeof(TAttribute)) && (method.IsStatic || !type.IsAbstract));

    /// <summary>Why Tandem cannot call a method, or null if it can.</summary>
    public static string? FindSignatureError(MethodInfo method)
    {
        if (!method.IsPublic)
        {
            return "it is not public.";
        }

        if (method.ContainsGenericParameters)
        {
            return "it is generic.";
        }

        var parameterTypes = method.GetParameters().Select(parameter => parameter.ParameterType);
        if (parameterTypes.Any(type => type.IsByRef || type.IsByRefLike))
        {
            return "it has a ref, out or span parameter.";
        }

        if (method.ReturnType == typeof(void) && method.IsDefined(typeof(AsyncStateMachineAttribute)))
        {
            return "it is async void, so nobody could wait for it. Return a Task.";
        }

        return null;
    }

    /// <summary>Whether the container provides a parameter's value.</summary>
    public static bool IsService(ParameterInfo parameter, IServiceProvider services)
    {
        if (parameter.IsDefined(typeof(FromKeyedServicesAttribute)))
        {
            return true;
        }

        // The container says yes to any IEnumerable<T>, so it is asked about T instead.
        var type = parameter.ParameterType;
        if (type.IsGenericType && type.GetGenericTypeDefinition() == typeof(IEnumerable<>))
        {
            type = type.GenericTypeArguments[0];
        }

        return services.GetRequiredService<IServiceProviderIsService>().IsService(type);
    }

    /// <summary>Returns the function that gets a parameter's service from a scope.</summary>
    public static Func<IServiceProvider, object> CreateServiceResolver(ParameterInfo parameter)
    {
        if (parameter.GetCustomAttribute<FromKeyedServicesAttribute>() is { } keyed)
        {
            return services => services.GetRequiredKeyedService(parameter.ParameterType, keyed.Key);
        }

        return services => services.GetRequiredService(parameter.ParameterType);
    }

    /// <summary>The value to pass for a parameter that the caller left out.</summary>
    public static object? DefaultValueOf(ParameterInfo parameter)
    {
        var type = parameter.ParameterType;
        var value = parameter.HasDefaultValue ? parameter.DefaultValue : null;

        // Reflection gives "= default" of a struct as null.
        if (value is null)
        {
            return type.IsValueType ? Activator.CreateInstance(type) : null;
        }

        // It gives the default of a nullable enum as a number.
        if (Nullable.GetUnderlyingType(type) is { IsEnum: true } enumType)
        {
            return Enum.ToObject(enumType, value);
        }

        return value;
    }

    public ValueTask<object?> InvokeAsync(IServiceProvider services, object?[] arguments)
    {
        var target = InstanceType is null ? _function : services.GetRequiredService(InstanceType);
        return InvokeOnAsync(target, arguments);
    }

    public ValueTask<object?> InvokeOnAsync(object? target, object?[] arguments) =>
        _awaitResult(_call(target, arguments));

    private static MethodInfo InvokeMethodOf(Delegate function) => function.GetType().GetMethod(nameof(Action.Invoke))!;

    // The names and attributes are on the parameters of the delegate's method. That method may have one more in front,
    // which the delegate is closed over, as when it is made from an extension method.
    private static ParameterInfo[] ParametersOf(Delegate function)
    {
        var count = InvokeMethodOf(function).GetParameters().Length;
        return function.Method.GetParameters()[^count..];
    }

    // Builds (target, arguments) => (object)((TTarget)target).Method((T0)arguments[0], (T1)arguments[1], ...).
    private static Func<object?, object?[], object?> Compile(MethodInfo method)
    {
        var target = Expression.Parameter(typeof(object));
        var arguments = Expression.Parameter(typeof(object[]));

        var typedArguments = new List<Expression>();
        foreach (var (index, parameter) in method.GetParameters().Index())
        {
            var argument = Expression.ArrayIndex(arguments, Expression.Constant(index));
            typedArguments.Add(Expression.Convert(argument, parameter.ParameterType));
        }

        var typedTarget = method.IsStatic ? null : Expression.Convert(target, method.DeclaringType!);
        var call = Expression.Call(typedTarget, method, typedArguments);
        Expression body =
            method.ReturnType == typeof(void)
                ? Expression.Block(call, Expression.Constant(null))
                : Expression.Convert(call, typeof(object));
        return Expression.Lambda<Func<object?, object?[], object?>>(body, target, arguments).Compile();
    }

    private static (Type ResultType, ResultAwaiter Awaiter) AwaiterFor(Type returnType)
    {
        var genericType = returnType.IsGenericType ? returnType.GetGenericTypeDefinition() : null;
        if (genericType == typeof(Task<>) || genericType == typeof(ValueTask<>))
        {
            var resultType = returnType.GenericTypeArguments[0];
            var awaiter = typeof(AppMethod)
                .GetMethod(nameof(AwaitValueAsync), BindingFlags.Static | BindingFlags.NonPublic)!
                .MakeGenericMethod(resultType)
                .CreateDelegate<ResultAwaiter>();
            return (resultType, awaiter);
        }

        if (returnType == typeof(Task) || returnType == typeof(ValueTask))
        {
            return (typeof(void), AwaitNothingAsync);
        }

        return (returnType, ValueTask.FromResult);
    }

    private static async ValueTask<object?> AwaitValueAsync<T>(object? returned) =>
        returned is Task<T> task ? await task : await (ValueTask<T>)returned!;

    private static async ValueTask<object?> AwaitNothingAsync(object? returned)
    {
        var task = returned as Task ?? ((ValueTask)returned!).AsTask();
        await task;
        return null;
    }
}
