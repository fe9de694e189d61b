using System.Reflection;
using System.Text.Json.Serialization.Metadata;
using Microsoft.AspNetCore.Authorization;

namespace Tandem.Host;

/// <summary>Finds the mistakes in a component's declaration that would otherwise show only when it is called.</summary>
internal static class ComponentChecks
{
    private const int MaxNameLength = 60;

    /// <exception cref="FormatException">
    /// The first mistake. Its message follows "X cannot be a component: ".
    /// </exception>
    public static void Run(ComponentDefinition definition, IServiceProvider services)
    {
        CheckName(definition.Name);
        CheckStateType(definition);
        CheckOptions(definition);
        CheckRefreshMethod(definition);
        CheckInitialState(definition);
        foreach (var property in definition.Properties)
        {
            CheckProperty(definition, property);
        }

        CheckConstructor(definition.Type, services);
        CheckPolicies(definition, services);
    }

    private static void CheckName(string name)
    {
        var hasValidCharacters = name.All(c => char.IsLetterOrDigit(c) || c is '-' or '_' or '.');
        if (name.Length is 0 or > MaxNameLength || !hasValidCharacters)
        {
            throw new FormatException($"its name must have 1 to {MaxNameLength} letters, digits, '-', '_' and '.'.");
        }
    }

    private static void CheckStateType(ComponentDefinition definition)
    {
        var contract = definition.Values.Stored.GetTypeInfo(definition.StateType);
        if (contract.Kind != JsonTypeInfoKind.Object || contract.PolymorphismOptions is not null)
        {
            throw new FormatException("its state must be a record or class with properties.");
        }

        if (definition.Values.FindTypeError(definition.StateType) is { } error)
        {
            throw new FormatException(error);
        }
    }

    private static void CheckOptions(ComponentDefinition definition)
    {
        var options = definition.Options;
        var hasExpiry = definition.Retention.Ttl > TimeSpan.Zero;
        if (options.MaxInstances <= 0 || options.History < 0 || options.StateVersion <= 0 || !hasExpiry)
        {
            throw new FormatException("its expiry, instance limit and state version must be above 0.");
        }

        if (
            options.View is { } view
            && !view.IsAssignableTo(typeof(ComponentView<>).MakeGenericType(definition.StateType))
        )
        {
            throw new FormatException($"its view must inherit ComponentView<{definition.StateType.Name}>.");
        }
    }

    private static void CheckRefreshMethod(ComponentDefinition definition)
    {
        if (definition.Refresh is { } refresh && refresh.Parameters.Any(parameter => parameter.IsRequired))
        {
            throw new FormatException("its [Refresh] method cannot take arguments.");
        }
    }

    private static void CheckInitialState(ComponentDefinition definition)
    {
        if (definition.Mount is not null || definition.Overrides("Initial"))
        {
            return;
        }

        var stateType = definition.StateType;
        if (JsonBinder.Bind(TandemJson.EmptyObject, stateType, new FieldErrors(), definition.Values.Stored) is null)
        {
            throw new FormatException(
                $"{stateType.Name} has no defaults. Give it some, override Initial, or add a [Mount] method."
            );
        }
    }

    private static void CheckProperty(ComponentDefinition definition, JsonPropertyInfo property)
    {
        if (HasPublicSetter(property))
        {
            throw new FormatException(
                $"{definition.StateType.Name}.{property.Name} has a setter, but state is immutable. Use init."
            );
        }

        if (definition.Bindable.Contains(property) && StateJson.IsOrContainsServerOnly(property, definition.Values))
        {
            throw new FormatException($"{property.Name} is bindable, so nothing in it can be server-only.");
        }
    }

    // To reflection, an init accessor is a setter that has a required modifier.
    private static bool HasPublicSetter(JsonPropertyInfo property)
    {
        var setter = (property.AttributeProvider as PropertyInfo)?.SetMethod;
        return setter is { IsPublic: true } && setter.ReturnParameter.GetRequiredCustomModifiers().Length == 0;
    }

    private static void CheckConstructor(Type type, IServiceProvider services)
    {
        // Of several constructors, the container chooses one that it can call.
        var constructors = type.GetConstructors();
        if (constructors.Length != 1)
        {
            return;
        }

        foreach (var parameter in constructors[0].GetParameters())
        {
            if (!parameter.HasDefaultValue && !AppMethod.IsService(parameter, services))
            {
                throw new FormatException($"its constructor's parameter '{parameter.Name}' is no registered service.");
            }
        }
    }

    private static void CheckPolicies(ComponentDefinition definition, IServiceProvider services)
    {
        foreach (var policyName in definition.Guards.SelectMany(guard => guard.Policies))
        {
            var policies = services.GetRequiredService<IAuthorizationPolicyProvider>();
            if (policies.GetPolicyAsync(policyName).GetAwaiter().GetResult() is null)
            {
                throw new FormatException($"there is no authorization policy '{policyName}'.");
            }
        }
    }
}
