using System.Text.Json.Nodes;

namespace Tandem.Jobs;

/// <summary>Builds <see cref="ErrorReport.Context"/> for a failure in this process, with its secrets masked.</summary>
internal static class ReportContext
{
    private const int MaxValuesPerSection = 50;

    /// <param name="exception">The failure, if it is one that carries values.</param>
    /// <param name="origin">Where it was caught, or null to leave out that and the machine.</param>
    /// <param name="environment">Only Development keeps an exception's debug values.</param>
    public static JsonObject Build(TandemException? exception, ErrorOrigin? origin, IHostEnvironment environment)
    {
        var context = new JsonObject();
        if (exception is not null)
        {
            AddSection(context, "data", exception.Values);
            AddSection(context, "metadata", exception.Metadata);
            if (environment.IsDevelopment())
            {
                AddSection(context, "debug", exception.Debug);
            }
        }

        if (origin is not null)
        {
            context[origin.Component] = SafeValues.Serialize(origin.Facts);
            context["system"] = SafeValues.Serialize(
                new
                {
                    machine = Environment.MachineName,
                    process = Environment.ProcessId,
                    environment = environment.EnvironmentName,
                    runtime = Environment.Version.ToString(),
                }
            );
        }

        return context;
    }

    private static void AddSection(JsonObject context, string sectionName, IReadOnlyDictionary<string, object?> values)
    {
        if (values.Count == 0)
        {
            return;
        }

        var section = new JsonObject();
        foreach (var (name, value) in values.Take(MaxValuesPerSection))
        {
            // Masking and clipping can make two names the same. The first one is kept.
            var safeName = SafeValues.Text(name);
            if (section.ContainsKey(safeName))
            {
                continue;
            }

            var isSecret = value is not null && SecretNames.IsSecret(name);
            section[safeName] = isSecret ? Redactor.Mask : SafeValues.Serialize(value);
        }

        context[sectionName] = section;
    }
}
