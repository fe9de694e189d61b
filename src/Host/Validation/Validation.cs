using System.Text.Json;
using System.Text.Json.Nodes;

namespace Tandem.Host;

/// <summary>
/// Validates data against a schema, or an object against its attributes, and finds all errors at once.
/// </summary>
public sealed class Validation
{
    private readonly IServiceProvider _services;

    internal Validation(IServiceProvider services) => _services = services;

    /// <summary>Checks <see cref="RuleAttribute"/> and DataAnnotations at any depth.</summary>
    /// <param name="value">The object.</param>
    /// <param name="fields">
    /// The paths to check, as the JSON names them, with all beneath them. The default is all.
    /// </param>
    public async Task<ValidationReport> CheckAsync(object value, IEnumerable<string>? fields = null)
    {
        var errors = new FieldErrors();
        await new ObjectValidator(_services, PathsOf(fields)).CheckAsync(value, errors);
        return new ValidationReport(errors);
    }

    /// <summary>Checks anything that serializes to JSON against a schema.</summary>
    /// <param name="schema">The rules.</param>
    /// <param name="data">The data.</param>
    /// <param name="fields">The paths to check, with all beneath them. The default is all.</param>
    /// <exception cref="TandemException">The schema itself is not valid.</exception>
    public async Task<ValidationReport> CheckAsync(Schema schema, object? data, IEnumerable<string>? fields = null)
    {
        var errors = new FieldErrors();
        var catalog = _services.GetRequiredService<RuleCatalog>();
        var compiled = new CompiledSchema(schema, catalog, errors.Under(nameof(schema)));
        errors.ThrowIfAny();

        var options = _services.GetRequiredService<ValueJson>().Stored;
        var document = data as JsonNode ?? JsonSerializer.SerializeToNode(data, options);
        await compiled.CheckAsync(document, PathsOf(fields), _services, errors);
        return new ValidationReport(errors);
    }

    private static List<DocumentPath>? PathsOf(IEnumerable<string>? fields)
    {
        if (fields is null)
        {
            return null;
        }

        var paths = new List<DocumentPath>();
        foreach (var field in fields)
        {
            if (CompiledSchema.FindPathError(field) is { } error)
            {
                throw FieldErrors.Single(nameof(fields), error);
            }

            paths.Add(CompiledSchema.ParsePath(field));
        }

        return paths;
    }
}
