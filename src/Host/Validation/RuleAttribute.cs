using System.ComponentModel.DataAnnotations;
using System.Text.Json;

namespace Tandem.Host;

/// <summary>
/// A schema's rule as an attribute, which works wherever DataAnnotations do: <c>[Rule("postalCode", "DE")]</c>.
/// <c>ErrorMessage</c> takes the place of the rule's own message.
/// </summary>
/// <param name="name">One of Tandem's rules, or of the app's own.</param>
/// <param name="value">The rule's option.</param>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Field | AttributeTargets.Parameter, AllowMultiple = true)]
public sealed class RuleAttribute(string name, object? value = null) : ValidationAttribute, IAsyncValidation
{
    // An attribute outlives an app, and another app in the process may have other custom rules.
    private (RuleCatalog Catalog, FieldRule Rule)? _cached;

    /// <summary>The rule's name.</summary>
    public string Name { get; } = name;

    /// <summary>The rule's option.</summary>
    public object? Value { get; } = value;

    /// <inheritdoc/>
    public override bool RequiresValidationContext => true;

    /// <summary>Each instance is its own, or the framework would keep only one rule for a member.</summary>
    public override object TypeId => this;

    ValueTask<string?> IAsyncValidation.FindErrorAsync(object? value, ValidationContext context) =>
        FindErrorAsync(value, context, services: context);

    /// <inheritdoc/>
    protected override ValidationResult? IsValid(object? value, ValidationContext validationContext)
    {
        // A custom rule may need scoped services, and the caller may have no scope. Nor can it await.
        using var scope = GetRule(validationContext).IsCustom ? validationContext.CreateScope() : null;
        var services = scope?.ServiceProvider ?? validationContext;
        var error = FindErrorAsync(value, validationContext, services).AsTask().GetAwaiter().GetResult();
        if (error is null)
        {
            return ValidationResult.Success;
        }

        return new ValidationResult(error, validationContext.MemberName is { } member ? [member] : null);
    }

    private ValueTask<string?> FindErrorAsync(object? value, ValidationContext context, IServiceProvider services)
    {
        var rule = GetRule(context);
        var options = (context.GetService<ValueJson>() ?? ValueJson.Default).Stored;

        // For a parameter, the validator stands in for the object that has the field.
        var hasOwner = context.ObjectInstance is not ObjectValidator;
        var readsOtherFields = rule.IsCustom || (rule.ChecksBlanks && Value is not null);
        var owner =
            hasOwner && readsOtherFields ? JsonSerializer.SerializeToNode(context.ObjectInstance, options) : null;

        var json = JsonSerializer.SerializeToNode(value, options);
        return rule.CheckAsync(new RuleContext(context.DisplayName, json, owner, rule.Options, services));
    }

    private FieldRule GetRule(ValidationContext context)
    {
        var catalog = context.GetService<RuleCatalog>() ?? RuleCatalog.BuiltIn;
        lock (this)
        {
            if (_cached?.Catalog != catalog)
            {
                _cached = (catalog, CreateRule(catalog, context));
            }

            return _cached.Value.Rule;
        }
    }

    private FieldRule CreateRule(RuleCatalog catalog, ValidationContext context)
    {
        var errors = new FieldErrors();
        var rule = catalog.Create(new Rule(Name, Value, ErrorMessage), errors);

        // Of the rules that check blanks, only "equals" has an option: a field. nameof(Password) names the member that
        // JSON calls password.
        if (rule is { ChecksBlanks: true } && Value is string memberName)
        {
            var jsonName = JsonNamingPolicy.CamelCase.ConvertName(memberName);
            rule = catalog.Create(new Rule(Name, jsonName, ErrorMessage), errors);
        }

        if (errors.HasErrors)
        {
            throw new InvalidOperationException(
                $"[Rule] on '{context.DisplayName}' cannot be used. {errors.ToException().Message}"
            );
        }

        return rule!;
    }
}
