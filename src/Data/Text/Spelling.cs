namespace Tandem.Data;

/// <summary>Finds the known words that a mistyped one was probably meant to be.</summary>
internal static class Spelling
{
    private const int LongestCompared = 200;

    /// <summary>The nearest words, best first; all of them if none is near and there are only a few.</summary>
    public static IReadOnlyList<string> Nearest(string typed, IEnumerable<string> known)
    {
        var folded = Fold(typed.Length > LongestCompared ? typed[..LongestCompared] : typed);
        var ranked = known
            .Select(word => (Word: word, Distance: Distance(folded, Fold(word))))
            .OrderBy(candidate => candidate.Distance)
            .ThenBy(candidate => candidate.Word, StringComparer.Ordinal)
            .ToList();
        var near = ranked
            .Where(candidate =>
                candidate.Distance <= Math.Max(1, folded.Length / 3) || Overlaps(folded, Fold(candidate.Word))
            )
            .Take(3)
            .ToList();
        return [.. (near.Count > 0 ? near : ranked.Take(12)).Select(candidate => candidate.Word)];
    }

    public static bool IsNear(string typed, string known) =>
        typed.Length <= LongestCompared
        && Distance(Fold(typed), Fold(known)) <= Math.Max(1, known.Length / 4)
        && typed.Length > 2;

    public static string DidYouMean(IReadOnlyList<string>? suggestions) =>
        suggestions switch
        {
            null or [] => "",
            [var only] => $" Did you mean '{only}'?",
            _ => $" Did you mean one of {string.Join(", ", suggestions.Select(word => $"'{word}'"))}?",
        };

    /// <summary>A word without its letter case and separators: <c>Exponential_Jitter</c> folds like <c>exponentialJitter</c>.</summary>
    public static string Fold(string word) =>
        string.Concat(word.Where(c => c is not ('_' or '-' or ' '))).ToLowerInvariant();

    private static bool Overlaps(string a, string b) =>
        Math.Min(a.Length, b.Length) >= 3
        && (a.Contains(b, StringComparison.Ordinal) || b.Contains(a, StringComparison.Ordinal));

    // Edit distance in which swapping two neighbours counts as one edit.
    private static int Distance(string a, string b)
    {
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

                cost[i, j] = Math.Min(
                    Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1,
                    cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)
                );
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }

        return cost[a.Length, b.Length];
    }
}
