using System.Collections;
using System.Collections.Concurrent;
using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization.Metadata;

namespace Tandem.Data;

/// <summary>Checks an object's validation attributes at any depth, naming fields as its JSON does.</summary>
/// <param name="services">For attributes that need them.</param>
/// <param name="only">The paths to check; null for all.</param>
internal sealed class ObjectValidator(IServiceProvider? services = null, IReadOnlyList<DocumentPath>? only = null)
{
    private static readonly ConcurrentDictionary<
        Type,
        (JsonPropertyInfo Property, ValidationAttribute[] Rules)[]
    > Members = new();

    private readonly ValueJson? _values = services?.GetService(typeof(ValueJson)) as ValueJson;
    private List<Func<Task>>? _waiting;
    private int _depth;

    /// <summary>For callers that cannot wait. An asynchronous rule blocks them.</summary>
    public static void Check(object? value, FieldErrors errors, IServiceProvider? services = null) =>
        new ObjectValidator(services).Visit(value, errors);

    public static ValidationAttribute[] RulesOn(params System.Reflection.ICustomAttributeProvider?[] sources) =>
        [
            .. sources
                .SelectMany(source => source?.GetCustomAttributes(typeof(ValidationAttribute), inherit: true) ?? [])
                .Cast<ValidationAttribute>(),
        ];

    public Task CheckAsync(object? value, FieldErrors errors) => RunAsync(() => Visit(value, errors));

    /// <summary>Checks a value that is no member of an object, such as a parameter.</summary>
    public Task CheckAsync(string name, object? value, ValidationAttribute[] rules, FieldErrors errors) =>
        RunAsync(() => CheckMember(this, name, name, value, rules, errors));

    // Asynchronous rules run one after another, since they may share the scope's connection.
    private async Task RunAsync(Action visit)
    {
        _waiting = [];
        visit();
        foreach (var check in _waiting)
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

        if (++_depth > Limits.DeepestNesting)
        {
            throw new TandemException(
                ErrorCodes.LimitExceeded,
                $"The value nests deeper than {Limits.DeepestNesting} levels, or refers to itself."
            );
        }

        (value as ISelfChecking)?.Check(errors);

        // A converter's type has no members that JSON names, and its getters may not be meant for a walk.
        var isConverted = _values?.HasConverter(value.GetType()) == true && value is not IValidatableObject;
        switch (isConverted ? JsonTypeInfoKind.None : TandemJson.Options.GetTypeInfo(value.GetType()).Kind)
        {
            case JsonTypeInfoKind.Object:
                CheckMembers(value, errors);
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
                    Visit(item, errors.Under(Numbers.Text(index)));
                }

                break;
        }

        _depth--;
    }

    private void CheckMembers(object value, FieldErrors errors)
    {
        var before = errors.All.Count;
        foreach (var (property, rules) in Members.GetOrAdd(value.GetType(), RulesOf))
        {
            CheckMember(
                value,
                property.Name,
                (property.AttributeProvider as System.Reflection.MemberInfo)?.Name ?? property.Name,
                property.Get!(value),
                rules,
                errors
            );
        }

        // As with .NET's own validator, Validate may rely on its members' attributes, and ValidationResult.Success is null.
        foreach (
            var result in errors.All.Count == before && value is IValidatableObject whole
                ? whole.Validate(new ValidationContext(value, services, null)).OfType<ValidationResult>()
                : []
        )
        {
            var name = TandemJson.Options.PropertyNamingPolicy!.ConvertName(result.MemberNames.FirstOrDefault() ?? "");
            errors.Add(name, IsWanted(name, errors) ? result.ErrorMessage : null);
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
        foreach (var rule in rules.Length > 0 && IsWanted(name, errors) ? rules : [])
        {
            var context = new ValidationContext(owner, name, services, null) { MemberName = memberName };
            if (rule is IAsyncValidation slow && _waiting is not null)
            {
                _waiting.Add(async () => errors.Add(name, await slow.ProblemAsync(value, context)));
            }
            else
            {
                errors.Add(name, rule.GetValidationResult(value, context)?.ErrorMessage);
            }
        }

        Visit(value, errors.Under(name));
    }

    private bool IsWanted(string name, FieldErrors errors) =>
        only is null
        || errors.PathOf(name) == ""
        || (
            DocumentPath.Problem(errors.PathOf(name)) is null
            && only.Any(DocumentPath.Parse(errors.PathOf(name)).IsWithin)
        );

    // An attribute on a positional record's member lands on the constructor's parameter.
    private static (JsonPropertyInfo, ValidationAttribute[])[] RulesOf(Type type) =>
        [
            .. TandemJson
                .Options.GetTypeInfo(type)
                .Properties.Where(property => property.Get is not null)
                .Select(property =>
                    (property, RulesOn(property.AttributeProvider, property.AssociatedParameter?.AttributeProvider))
                ),
        ];
}
