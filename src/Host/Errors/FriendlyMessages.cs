using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.Extensions.Primitives;
using Microsoft.Net.Http.Headers;

namespace Tandem.Host;

/// <summary>Words for people, in the first language of <c>Accept-Language</c> that has them, else the default language, else English.</summary>
internal sealed partial class FriendlyMessages
{
    private const string English = "en";
    private const string ResourcePrefix = "Messages/";

    private readonly Dictionary<string, Dictionary<string, ErrorMessage>> _byLanguage = new(
        StringComparer.OrdinalIgnoreCase
    );
    private readonly string _defaultLanguage;

    public FriendlyMessages(ErrorSettings settings, IEnumerable<ErrorCodeRegistration> registrations)
    {
        _defaultLanguage = settings.DefaultLanguage;
        var assembly = typeof(FriendlyMessages).Assembly;
        foreach (
            var name in assembly
                .GetManifestResourceNames()
                .Where(name => name.StartsWith(ResourcePrefix, StringComparison.Ordinal))
        )
        {
            using var stream = assembly.GetManifestResourceStream(name)!;
            _byLanguage[name[ResourcePrefix.Length..]] = JsonSerializer.Deserialize<Dictionary<string, ErrorMessage>>(
                stream,
                TandemJson.Options
            )!;
        }

        foreach (var (code, language, message) in registrations.Where(registration => registration.Message is not null))
        {
            _byLanguage.TryAdd(language!, []);
            _byLanguage[language!][code.Id] = message!;
        }
    }

    public bool Has(string language, ErrorCode code) => _byLanguage[language].ContainsKey(code.Id);

    /// <param name="code">The failure's code.</param>
    /// <param name="acceptLanguage">The request's header.</param>
    /// <param name="values">The redacted values for placeholders.</param>
    public (string Language, string Title, string Message, string? Help) For(
        ErrorCode code,
        StringValues acceptLanguage,
        JsonObject values
    )
    {
        // A code's own title is English, so English has words for every code.
        var languages = Preferred(acceptLanguage)
            .Append(_defaultLanguage)
            .SelectMany(tag => new[] { tag, tag.Split('-')[0] })
            .Append(English)
            .Where(_byLanguage.ContainsKey)
            .ToList();
        var language = languages.First(tag =>
            Has(tag, code) || tag.Equals(English, StringComparison.OrdinalIgnoreCase)
        );
        var own = _byLanguage[language].GetValueOrDefault(code.Id);
        var title = Fill(own?.Title, values) ?? code.Title;
        var advice =
            code.Recovery != Recovery.None ? Words.Of(code.Recovery)
            : code.HttpStatus < 500 ? "correct"
            : "report";
        var general = languages
            .SkipWhile(tag => tag != language)
            .Select(tag => _byLanguage[tag].GetValueOrDefault(advice)?.Help)
            .First(help => help is not null);
        return (
            language.ToLowerInvariant(),
            title,
            Fill(own?.Message, values) ?? title,
            Fill(own?.Help, values) ?? Fill(general, values)
        );
    }

    private static IEnumerable<string> Preferred(StringValues header) =>
        StringWithQualityHeaderValue.TryParseList(header, out var wishes)
            ? wishes
                .Where(wish => wish.Quality != 0)
                .OrderByDescending(wish => wish.Quality ?? 1)
                .Take(20)
                .Select(wish => wish.Value.ToString())
            : [];

    private static string? Fill(string? template, JsonObject values) =>
        template is null || Placeholder().Matches(template).Any(match => values[match.Groups[1].Value] is null)
            ? null
            : Placeholder()
                .Replace(template, match => StorableText.Clip(values[match.Groups[1].Value]!.ToString(), 200));

    [GeneratedRegex(@"\{(\w+)\}")]
    private static partial Regex Placeholder();
}
