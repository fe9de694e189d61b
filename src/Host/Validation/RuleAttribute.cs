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
    private (RuleCatalog Catalog, FieldRule Rule)? _known;

    /// <summary>The rule's name.</summary>
    public string Name { get; } = name;

    /// <summary>The rule's option.</summary>
    public object? Value { get; } = value;

    /// <inheritdoc/>
    public override bool RequiresValidationContext => true;

    /// <summary>Each instance is its own, or the framework would keep only one rule for a member.</summary>
    public override object TypeId => this;

    ValueTask<string?> IAsyncValidation.ProblemAsync(object? value, ValidationContext context) =>
        ProblemAsync(value, context, context);

    /// <inheritdoc/>
    protected override ValidationResult? IsValid(object? value, ValidationContext validationContext)
    {
        // The caller may have no scope, and cannot wait.
        using var scope = RuleIn(validationContext).IsCustom ? validationContext.CreateScope() : null;
        return
            ProblemAsync(value, validationContext, scope?.ServiceProvider ?? validationContext)
                .AsTask()
                .GetAwaiter()
                .GetResult()
                is { } problem
            ? new(problem, validationContext.MemberName is { } member ? [member] : null)
            : ValidationResult.Success;
    }

    private ValueTask<string?> ProblemAsync(object? value, ValidationContext context, IServiceProvider services)
    {
        var rule = RuleIn(context);
        var needsOwner =
            (rule.IsCustom || (rule.ChecksBlanks && Value is not null))
            && context.ObjectInstance is not ObjectValidator;
        var options = (context.GetService<ValueJson>() ?? ValueJson.Default).Stored;
        var owner = needsOwner ? JsonSerializer.SerializeToNode(context.ObjectInstance, options) : null;
        return rule.CheckAsync(
            new(context.DisplayName, JsonSerializer.SerializeToNode(value, options), owner, rule.Options, services)
        );
    }

    private FieldRule RuleIn(ValidationContext context)
    {
        var catalog = context.GetService<RuleCatalog>() ?? RuleCatalog.BuiltIn;
        lock (this)
        {
            if (_known?.Catalog != catalog)
            {
                // nameof(Password) names the member that JSON calls password.
                var errors = new FieldErrors();
                var rule = catalog.Create(new(Name, Value, ErrorMessage), errors);
                rule =
                    rule is { ChecksBlanks: true } && Value is string other
                        ? catalog.Create(new(Name, JsonNamingPolicy.CamelCase.ConvertName(other), ErrorMessage), errors)
                        : rule;
                _known = errors.Any
                    ? throw new InvalidOperationException(
                        $"[Rule] on '{context.DisplayName}' cannot be used. {errors.ToException().Message}"
                    )
                    : (catalog, rule!);
            }

            return _known.Value.Rule;
        }
    }
}
