namespace Tandem.Data;

/// <summary>Finds the known words that a mistyped one was probably meant to be.</summary>
internal static class Spelling
{
    // Computing an edit distance takes quadratic time.
    private const int MaxComparedLength = 200;
    private const int MinComparedLength = 3;
    private const int MaxNearSuggestions = 3;
    private const int MaxFallbackSuggestions = 12;

    /// <summary>The candidates that are near, best first. If none is, up to a dozen of the others.</summary>
    public static IReadOnlyList<string> Suggest(string typed, IEnumerable<string> candidates)
    {
        var folded = Normalize(typed.Length > MaxComparedLength ? typed[..MaxComparedLength] : typed);
        var ranked = candidates
            .Select(word => (Word: word, Distance: EditDistance(folded, Normalize(word))))
            .OrderBy(candidate => candidate.Distance)
            .ThenBy(candidate => candidate.Word, StringComparer.Ordinal)
            .ToList();

        var maxDistance = Math.Max(1, folded.Length / 3);
        var near = ranked
            .Where(candidate =>
                candidate.Distance <= maxDistance || OneContainsOther(folded, Normalize(candidate.Word))
            )
            .Take(MaxNearSuggestions)
            .ToList();

        var suggestions = near.Count > 0 ? near : ranked.Take(MaxFallbackSuggestions);
        return [.. suggestions.Select(candidate => candidate.Word)];
    }

    /// <summary>Whether <paramref name="typed"/> is probably a typo of <paramref name="candidate"/>.</summary>
    public static bool IsLikelyTypo(string typed, string candidate)
    {
        if (typed.Length is < MinComparedLength or > MaxComparedLength)
        {
            return false;
        }

        var maxDistance = Math.Max(1, candidate.Length / 4);
        return EditDistance(Normalize(typed), Normalize(candidate)) <= maxDistance;
    }

    /// <summary>A sentence to append to a message, with its leading space. Empty without suggestions.</summary>
    public static string DidYouMean(IReadOnlyList<string>? suggestions)
    {
        if (suggestions is null || suggestions.Count == 0)
        {
            return "";
        }

        var quoted = string.Join(", ", suggestions.Select(word => $"'{word}'"));
        return suggestions.Count == 1 ? $" Did you mean {quoted}?" : $" Did you mean one of {quoted}?";
    }

    /// <summary>
    /// A word in lower case and without separators, so that <c>Exponential_Jitter</c> equals <c>exponentialJitter</c>.
    /// </summary>
    public static string Normalize(string word) =>
        string.Concat(word.Where(c => c is not ('_' or '-' or ' '))).ToLowerInvariant();

    private static bool OneContainsOther(string a, string b) =>
        Math.Min(a.Length, b.Length) >= MinComparedLength
        && (a.Contains(b, StringComparison.Ordinal) || b.Contains(a, StringComparison.Ordinal));

    // Levenshtein distance in which swapping two neighbours counts as one edit ("optimal string alignment").
    private static int EditDistance(string a, string b)
    {
        // cost[i, j] is the distance between the first i characters of a and the first j of b.
        var cost = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    cost[i, j] = i + j;
                    continue;
                }

                var byInsertOrDelete = Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1;
                var bySubstitution = cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
                cost[i, j] = Math.Min(byInsertOrDelete, bySubstitution);

                var isSwap = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
                if (isSwap)
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }

        return cost[a.Length, b.Length];
    }
}
