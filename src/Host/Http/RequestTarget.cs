using Microsoft.AspNetCore.Http.Features;

namespace Tandem.Host;

/// <summary>Checks the path and the query of a REST request, before its handler sees them.</summary>
internal static class RequestTarget
{
    private const string EncodedSlash = "%2F";
    private const int MinFilterWordLength = 3;

    private static readonly (string Word, string Filter)[] Synonyms =
    [
        ("type", "kind"),
        ("type", "name"),
        ("event", "name"),
        ("state", "status"),
        ("level", "severity"),
        ("search", "q"),
        ("query", "q"),
        ("key", "prefix"),
        ("from", "since"),
        ("to", "until"),
    ];

    public static void Check(HttpContext context, PipelineRoute route)
    {
        var request = context.Request;
        foreach (var (name, value) in request.RouteValues)
        {
            if (FindRouteValueError(context, name, (string)value!) is { } error)
            {
                throw FieldErrors.Single(name, error);
            }
        }

        if (request.QueryString.HasValue)
        {
            CheckQuery(request, route.QueryNames);
        }
    }

    // Every route value is a key, a name, an id or a pattern.
    private static string? FindRouteValueError(HttpContext context, string name, string value)
    {
        if (HasEncodedSlash(context, value))
        {
            return Names.FindNameError("/");
        }

        return name == "pattern" ? Names.FindPatternError(value) : Names.FindNameError(value);
    }

    // Routing leaves %2F as it is, and also decodes %252F to it. Only the raw target tells which of them was sent.
    private static bool HasEncodedSlash(HttpContext context, string value)
    {
        if (!value.Contains(EncodedSlash, StringComparison.OrdinalIgnoreCase))
        {
            return false;
        }

        var rawPath = context.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget.Split('?')[0];
        return rawPath.Contains(EncodedSlash, StringComparison.OrdinalIgnoreCase);
    }

    private static void CheckQuery(HttpRequest request, string[] knownNames)
    {
        var errors = new FieldErrors();
        foreach (var (name, values) in request.Query)
        {
            if (!knownNames.Contains(name, StringComparer.OrdinalIgnoreCase))
            {
                CheckUnknownParameter(request, name, knownNames, errors);
            }
            else if (values.Count > 1)
            {
                errors.Add(name, "This parameter appears twice.");
            }
            else if (values[0]!.Contains('\0'))
            {
                errors.Add(name, "Must not contain NUL.");
            }
        }

        errors.ThrowIfAny();
    }

    // A write refuses every unknown parameter: ignoring ?pth= for ?path= would replace a whole document. GET ignores
    // unknown parameters, such as cache busters, unless they look like a typo of a known one.
    private static void CheckUnknownParameter(HttpRequest request, string name, string[] knownNames, FieldErrors errors)
    {
        var meant = Array.FindAll(knownNames, known =>
            Spelling.IsLikelyTypo(name, known) || IsOtherWordForFilter(name, known, knownNames)
        );
        if ((HttpMethods.IsGet(request.Method) || HttpMethods.IsHead(request.Method)) && meant.Length == 0)
        {
            return;
        }

        errors.Add(
            StorableText.Truncate(name, 80),
            "This query parameter is unknown.",
            meant.Length > 0 ? meant : Spelling.Suggest(name, knownNames)
        );
    }

    // As in queueName, filter[state] or type. A list that ignored one of these would look filtered, and not be.
    private static bool IsOtherWordForFilter(string name, string known, string[] knownNames)
    {
        if (!knownNames.Contains("limit") || known is "limit" or "after")
        {
            return false;
        }

        var word = Spelling.Normalize(name);
        return Synonyms.Contains((word, known))
            || (known.Length >= MinFilterWordLength && word.Contains(known, StringComparison.Ordinal))
            || (word.Length >= MinFilterWordLength && known.StartsWith(word, StringComparison.Ordinal));
    }
}
