using System.Buffers;

namespace Tandem.Data;

/// <summary>Finds the keys that services issue with a prefix of their own, wherever they stand.</summary>
internal static class ProviderKeys
{
    // With its prefix. Names that only start alike, such as npm_config_cache, are shorter or do not look random.
    private const int MinKeyLength = 18;

    private const int MinRandomPartLength = 16;
    private const int MinMixedRandomPartLength = 10;

    private static readonly SearchValues<string> Prefixes = SearchValues.Create(
        [
            // Tandem, Standard Webhooks
            "tdm_",
            "whsec_",
            // Stripe, Square
            "sk_live_",
            "sk_test_",
            "rk_live_",
            "rk_test_",
            "sq0atp-",
            "sq0csp-",
            // Shopify
            "shpat_",
            "shpss_",
            "shpca_",
            "shppa_",
            // GitHub, GitLab, Atlassian
            "ghp_",
            "gho_",
            "ghu_",
            "ghs_",
            "ghr_",
            "github_pat_",
            "glpat-",
            "gldt-",
            "glrt-",
            "ATATT",
            // Slack
            "xoxa-",
            "xoxb-",
            "xoxc-",
            "xoxe",
            "xoxp-",
            "xoxr-",
            "xoxs-",
            "xapp-",
            // AWS, Google
            "AKIA",
            "ASIA",
            "AIza",
            "ya29.",
            "GOCSPX-",
            // DigitalOcean, Vault, Supabase
            "dop_v1_",
            "doo_v1_",
            "hvs.",
            "sbp_",
            "sb_secret_",
            // OpenAI and Anthropic, Hugging Face, Groq, xAI, Replicate
            "sk-",
            "hf_",
            "gsk_",
            "xai-",
            "r8_",
            // SendGrid, Brevo
            "SG.",
            "xkeysib-",
            // Package registries
            "npm_",
            "pypi-",
            "dckr_pat_",
            // Grafana, Sentry, New Relic, Linear
            "glsa_",
            "glc_",
            "sntrys_",
            "sntryu_",
            "NRAK-",
            "lin_api_",
            // The encryption tool age
            "AGE-SECRET-KEY-",
        ],
        StringComparison.Ordinal
    );

    private static readonly SearchValues<char> KeyCharacters = SearchValues.Create(
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_-+/=."
    );

    public static void Find(string text, List<TextRange> found)
    {
        var position = 0;
        while (position < text.Length)
        {
            var offset = text.AsSpan(position).IndexOfAny(Prefixes);
            if (offset < 0)
            {
                return;
            }

            var start = position + offset;
            if (start > 0 && char.IsAsciiLetterOrDigit(text[start - 1]) && !FollowsEscape(text.AsSpan(0, start)))
            {
                position = start + 1;
                continue;
            }

            var rest = text.AsSpan(start);
            var end = rest.IndexOfAnyExcept(KeyCharacters);
            var run = end < 0 ? rest : rest[..end];
            var key = run.TrimEnd('.');
            if (key.Length >= MinKeyLength && HasRandomPart(key))
            {
                found.Add(new TextRange(start, start + key.Length));
            }

            position = start + run.Length;
        }
    }

    // As in \nsk_live_ and %20sk_live_.
    private static bool FollowsEscape(ReadOnlySpan<char> before) => before is [.., '\\', _] or [.., '%', _, _];

    // A random part is longer than a word, or fairly long with both letters and digits.
    private static bool HasRandomPart(ReadOnlySpan<char> key)
    {
        foreach (var range in key.SplitAny("_-/."))
        {
            var part = key[range];
            var isMixed = part.ContainsAnyInRange('0', '9') && part.ContainsAnyExceptInRange('0', '9');
            if (part.Length >= (isMixed ? MinMixedRandomPartLength : MinRandomPartLength))
            {
                return true;
            }
        }

        return false;
    }
}
