using System.Collections;
using System.Collections.Concurrent;
using System.ComponentModel.DataAnnotations;
using System.Reflection;
using System.Text.Json.Serialization.Metadata;

namespace Tandem.Data;

/// <summary>Checks an object's validation attributes at any depth, naming fields as its JSON does.</summary>
/// <param name="services">For attributes that need them.</param>
/// <param name="only">The paths to check; null for all.</param>
internal sealed class ObjectValidator(IServiceProvider? services = null, IReadOnlyList<DocumentPath>? only = null)
{
    private static readonly ConcurrentDictionary<Type, Member[]> MembersByType = new();

    private readonly ValueJson? _values = services?.GetService(typeof(ValueJson)) as ValueJson;

    // The asynchronous rules that the walk has met. Null if the caller cannot wait for them.
    private List<Func<Task>>? _deferredChecks;
    private int _depth;

    /// <summary>For callers that cannot await. An asynchronous rule blocks their thread.</summary>
    public static void Check(object? value, FieldErrors errors, IServiceProvider? services = null) =>
        new ObjectValidator(services).Visit(value, errors);

    public static ValidationAttribute[] RulesOn(params ICustomAttributeProvider?[] sources) =>
        sources
            .SelectMany(source => source?.GetCustomAttributes(typeof(ValidationAttribute), inherit: true) ?? [])
            .Cast<ValidationAttribute>()
            .ToArray();

    public Task CheckAsync(object? value, FieldErrors errors) => WalkAsync(() => Visit(value, errors));

    /// <summary>Checks a value that is no member of an object, such as a parameter.</summary>
    public Task CheckAsync(string name, object? value, ValidationAttribute[] rules, FieldErrors errors) =>
        WalkAsync(() => CheckMember(owner: this, name, memberName: name, value, rules, errors));

    private async Task WalkAsync(Action walk)
    {
        _deferredChecks = [];
        walk();

        // One after another, since they may share the scope's connection.
        foreach (var check in _deferredChecks)
        {
            await check();
        }
    }

    private void Visit(object? value, FieldErrors errors)
    {
        if (value is null or string || errors.IsFull)
        {
            return;
        }

        _depth++;
        if (_depth > Limits.MaxNesting)
        {
            throw new TandemException(
                ErrorCodes.LimitExceeded,
                $"The value nests deeper than {Limits.MaxNesting} levels, or refers to itself."
            );
        }

        if (value is ISelfChecking selfChecking)
        {
            selfChecking.Check(errors);
        }

        VisitChildren(value, errors);
        _depth--;
    }

    private void VisitChildren(object value, FieldErrors errors)
    {
        // A type with a converter has no members that JSON names, and its getters may not be safe to call.
        if (_values?.HasConverter(value.GetType()) == true && value is not IValidatableObject)
        {
            return;
        }

        switch (TandemJson.Options.GetTypeInfo(value.GetType()).Kind)
        {
            case JsonTypeInfoKind.Object:
                CheckObject(value, errors);
                break;
            case JsonTypeInfoKind.Dictionary when value is IDictionary entries:
                foreach (DictionaryEntry entry in entries)
                {
                    Visit(entry.Value, errors.Under($"{entry.Key}"));
                }

                break;
            case JsonTypeInfoKind.Enumerable when value is IEnumerable items:
                foreach (var (index, item) in items.Cast<object?>().Index())
                {
                    Visit(item, errors.Under(Numbers.Format(index)));
                }

                break;
        }
    }

    private void CheckObject(object value, FieldErrors errors)
    {
        var errorCountBefore = errors.All.Count;
        foreach (var (property, rules) in MembersByType.GetOrAdd(value.GetType(), MembersOf))
        {
            var memberName = (property.AttributeProvider as MemberInfo)?.Name ?? property.Name;
            CheckMember(owner: value, property.Name, memberName, property.Get!(value), rules, errors);
        }

        // As with .NET's own validator, Validate runs only if the members are valid, and so may rely on that.
        if (errors.All.Count == errorCountBefore && value is IValidatableObject validatable)
        {
            CheckValidatable(validatable, errors);
        }
    }

    private void CheckValidatable(IValidatableObject validatable, FieldErrors errors)
    {
        var results = validatable.Validate(new ValidationContext(validatable, services, items: null));

        // OfType drops ValidationResult.Success, which is null.
        foreach (var result in results.OfType<ValidationResult>())
        {
            var name = TandemJson.Options.PropertyNamingPolicy!.ConvertName(result.MemberNames.FirstOrDefault() ?? "");
            if (IsWanted(name, errors))
            {
                errors.Add(name, result.ErrorMessage);
            }
        }
    }

    private void CheckMember(
        object owner,
        string name,
        string memberName,
        object? value,
        ValidationAttribute[] rules,
        FieldErrors errors
    )
    {
        if (rules.Length > 0 && IsWanted(name, errors))
        {
            foreach (var rule in rules)
            {
                var context = new ValidationContext(owner, name, services, items: null) { MemberName = memberName };
                CheckRule(rule, name, value, context, errors);
            }
        }

        Visit(value, errors.Under(name));
    }

    private void CheckRule(
        ValidationAttribute rule,
        string name,
        object? value,
        ValidationContext context,
        FieldErrors errors
    )
    {
        if (rule is IAsyncValidation asyncRule && _deferredChecks is not null)
        {
            _deferredChecks.Add(async () => errors.Add(name, await asyncRule.FindErrorAsync(value, context)));
            return;
        }

        errors.Add(name, rule.GetValidationResult(value, context)?.ErrorMessage);
    }

    private bool IsWanted(string name, FieldErrors errors)
    {
        if (only is null)
        {
            return true;
        }

        var path = errors.PathOf(name);
        if (path == "")
        {
            return true;
        }

        return DocumentPath.FindError(path) is null && only.Any(DocumentPath.Parse(path).IsWithin);
    }

    private static Member[] MembersOf(Type type)
    {
        var members = new List<Member>();
        foreach (var property in TandemJson.Options.GetTypeInfo(type).Properties)
        {
            if (property.Get is not null)
            {
                // An attribute on a positional record's member lands on the constructor's parameter.
                var rules = RulesOn(property.AttributeProvider, property.AssociatedParameter?.AttributeProvider);
                members.Add(new Member(property, rules));
            }
        }

        return [.. members];
    }

    private readonly record struct Member(JsonPropertyInfo Property, ValidationAttribute[] Rules);
}
