using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.Extensions.Primitives;
using Microsoft.Net.Http.Headers;

namespace Tandem.Host;

/// <summary>
/// Finds what to tell a person about an error code: in the first language of <c>Accept-Language</c> that has a message
/// for it, else in the default language, else in English.
/// </summary>
internal sealed partial class FriendlyMessages
{
    private const string English = "en";
    private const string ResourcePrefix = "Messages/";
    private const int MaxRequestedLanguages = 20;
    private const int MaxValueLength = 200;

    // In each language, the key is a code's id, or a word from GeneralHelpKeyOf.
    private readonly Dictionary<string, Dictionary<string, ErrorMessage>> _byLanguage = new(
        StringComparer.OrdinalIgnoreCase
    );
    private readonly string _defaultLanguage;

    public FriendlyMessages(ErrorSettings settings, IEnumerable<ErrorCodeRegistration> registrations)
    {
        _defaultLanguage = settings.DefaultLanguage;
        LoadBuiltInMessages();
        foreach (var (code, language, message) in registrations)
        {
            if (message is not null)
            {
                _byLanguage.TryAdd(language!, []);
                _byLanguage[language!][code.Id] = message;
            }
        }
    }

    public bool Has(string language, ErrorCode code) => _byLanguage[language].ContainsKey(code.Id);

    /// <param name="code">The failure's code.</param>
    /// <param name="acceptLanguage">The request's header.</param>
    /// <param name="values">The redacted values for placeholders.</param>
    public FriendlyText For(ErrorCode code, StringValues acceptLanguage, JsonObject values)
    {
        // A code's own title is English, so English has words for every code.
        var languages = CandidateLanguages(acceptLanguage);
        var language = languages.First(tag =>
            Has(tag, code) || tag.Equals(English, StringComparison.OrdinalIgnoreCase)
        );
        var templates = _byLanguage[language].GetValueOrDefault(code.Id);

        // A language that the app has added has no general help, so the next one gives it.
        var generalHelpKey = GeneralHelpKeyOf(code);
        var generalHelp = languages
            .SkipWhile(tag => tag != language)
            .Select(tag => _byLanguage[tag].GetValueOrDefault(generalHelpKey)?.Help)
            .First(text => text is not null);

        var title = Fill(templates?.Title, values) ?? code.Title;
        var message = Fill(templates?.Message, values) ?? title;
        var help = Fill(templates?.Help, values) ?? Fill(generalHelp, values);
        return new FriendlyText(language.ToLowerInvariant(), title, message, help);
    }

    // For a code without help of its own: retry, reload, correct the input, or report the failure.
    private static string GeneralHelpKeyOf(ErrorCode code)
    {
        if (code.Recovery != Recovery.None)
        {
            return EnumNames.Of(code.Recovery);
        }

        return code.HttpStatus < 500 ? "correct" : "report";
    }

    private static IEnumerable<string> RequestedLanguages(StringValues header)
    {
        if (!StringWithQualityHeaderValue.TryParseList(header, out var languages))
        {
            return [];
        }

        return languages
            .Where(language => language.Quality != 0)
            .OrderByDescending(language => language.Quality ?? 1)
            .Take(MaxRequestedLanguages)
            .Select(language => language.Value.ToString());
    }

    // Null if a value is missing, so that the caller falls back to another text.
    private static string? Fill(string? template, JsonObject values)
    {
        if (template is null || Placeholder().Matches(template).Any(match => ValueOf(match) is null))
        {
            return null;
        }

        return Placeholder()
            .Replace(template, match => StorableText.Truncate(ValueOf(match)!.ToString(), MaxValueLength));

        JsonNode? ValueOf(Match placeholder) => values[placeholder.Groups[1].Value];
    }

    [GeneratedRegex(@"\{(\w+)\}")]
    private static partial Regex Placeholder();

    // The languages that have messages, best first. After de-CH comes de.
    private List<string> CandidateLanguages(StringValues acceptLanguage) =>
        RequestedLanguages(acceptLanguage)
            .Append(_defaultLanguage)
            .SelectMany(tag => new[] { tag, tag.Split('-')[0] })
            .Append(English)
            .Where(_byLanguage.ContainsKey)
            .ToList();

    private void LoadBuiltInMessages()
    {
        var assembly = typeof(FriendlyMessages).Assembly;
        foreach (var name in assembly.GetManifestResourceNames())
        {
            if (!name.StartsWith(ResourcePrefix, StringComparison.Ordinal))
            {
                continue;
            }

            using var stream = assembly.GetManifestResourceStream(name)!;
            var messages = JsonSerializer.Deserialize<Dictionary<string, ErrorMessage>>(stream, TandemJson.Options)!;
            var language = name[ResourcePrefix.Length..];
            _byLanguage[language] = messages;
        }
    }
}
