using System.Text.RegularExpressions;

namespace Tandem.Jobs;

/// <summary>A message's words, without its punctuation and with each run of values as one mask.</summary>
internal sealed partial class MessageShape
{
    private const string Mask = "*";
    private const int Longest = 1000;
    private const int MostSlots = 12;

    private readonly List<Word> _words = [];

    public MessageShape(string message)
    {
        var text =
            message.Length > Longest
                ? message[..Math.Max(0, message.LastIndexOf(' ', Longest))] is [_, ..] cut
                    ? cut
                    : message[..Longest]
                : message;
        Read(
            Lists()
                .Replace(
                    Quoted()
                        .Replace(text, quote =>
                            IsSentence(quote.Value) || ReasonKey().IsMatch(text.AsSpan(0, quote.Index))
                                ? quote.Value
                                : " 0 "
                        ),
                    list => IsClause(list.Value) ? list.Value : " 0 "
                )
        );

        // JSON, or a message that is quoted whole, has its meaning inside the quotes.
        if (_words.TrueForAll(word => word.Text == Mask))
        {
            _words.Clear();
            Read(text);
        }
    }

    public override string ToString() => Join(_ => false);

    /// <summary>The bare words that may be values, which only other messages can tell.</summary>
    public IEnumerable<Slot> Slots()
    {
        var others = _words.Count(word => word.Text != Mask) - 1;
        var open = Enumerable
            .Range(0, _words.Count)
            .Where(MayVary)
            .Select(place => (Place: place, Evidence: EvidenceAt(place, others)))
            .OrderByDescending(slot => slot.Evidence is 3 or 4)
            .Take(MostSlots)
            .ToList();
        var cued = open.Where(slot => slot.Evidence is 3 or 4).Select(slot => slot.Place).ToList();
        var single = open.Select(slot => new Slot(Join(place => place == slot.Place), slot.Evidence));
        return cued.Count > 1 ? single.Append(new(Join(cued.Contains), 3)) : single;
    }

    private static bool IsSentence(string quoted) =>
        quoted[1..^1].Split(' ') is { Length: >= 3 } words
        && words.Any(word => IsPlain(word) && Vocabulary.HasMeaning(word) && !Vocabulary.Fillers.Contains(word));

    private static bool IsPlain(string word) => word is [>= 'a' and <= 'z', ..];

    private static bool IsClause(string list) =>
        list.Split(',', StringSplitOptions.TrimEntries).Select(item => item.Split(' ')[^1]).ToList() is var items
        && 2
            * items.Count(item =>
                IsPlain(item) && Vocabulary.HasMeaning(item) && !item.EndsWith("ion", StringComparison.Ordinal)
            )
            >= items.Count;

    private static bool IsValue(ReadOnlySpan<char> word) =>
        word.ContainsAnyInRange('0', '9')
        || word.ContainsAny(@"/\@")
        || word.Contains("::", StringComparison.Ordinal) && Hex().IsMatch(word)
        || (word.Length >= 8 && Hex().IsMatch(word))
        || Host().IsMatch(word);

    // ECONNRESET, NOT_FOUND and NullPointer are the code's own words, unlike a random mix of cases.
    [GeneratedRegex(@"^(?:E[A-Z]{3,}|[A-Z]+(?:_[A-Z]+)+|(?:[A-Z][a-z]{2,}){2,}|\w+(?:\.\w+)+)\z")]
    private static partial Regex Identifier();

    [GeneratedRegex(
        @"(?:\b(?:msg|message|error|err|reason|code|cause)=|""(?:msg|message|error|err|reason|code|cause)"": ?)\z",
        RegexOptions.RightToLeft
    )]
    private static partial Regex ReasonKey();

    [GeneratedRegex("""(?<!\w)(?:'[^'\n]*'|"[^"\n]*"|`[^`'\n]*[`']|[“„][^“”\n]*[“”]|‘[^’\n]*’|«[^»\n]*»)(?!\w)""")]
    private static partial Regex Quoted();

    // Two or more words after a colon or a bracket, or three anywhere.
    [GeneratedRegex(
        @"(?<=[:\[({] ?)[\w.-]+(?:, ?[\w.-]+)+(?:,? (?:and|or) [\w.-]+)?(?= ?(?:$|[\])};]))|(?<![\w.-])[\w.-]+(?:, ?[\w.-]+){2,}(?:,? (?:and|or) [\w.-]+)?"
    )]
    private static partial Regex Lists();

    // A path or URL, a hardware or IPv6 address, a host with its port, text in a script without spaces, and any other word.
    [GeneratedRegex(
        @"[^\s=(\[,;\p{Lo}]*[/\\]\S*|(?:[0-9a-fA-F]{0,4}:){2,}[0-9a-fA-F]{1,4}\b|[a-z][\w.-]*:[0-9]{2,5}\b|\p{Lo}+|[\w-[\p{Lo}]](?:[\w.@$#+~%*\--[\p{Lo}]]*[\w-[\p{Lo}]])?"
    )]
    private static partial Regex Token();

    [GeneratedRegex(@"^[0-9a-fA-F:-]+\z")]
    private static partial Regex Hex();

    [GeneratedRegex(@"^(?:[\w-]+\.)+[a-z]{2,}\z")]
    private static partial Regex Host();

    private void Read(string text)
    {
        var end = 0;
        foreach (var token in Token().EnumerateMatches(text))
        {
            var gap = text[end..token.Index];
            var word = text.Substring(token.Index, token.Length);
            var before = _words.Count > 0 ? _words[^1].Text : "";
            end = token.Index + token.Length;
            if (before == Mask && (Vocabulary.Units.Contains(word) || Vocabulary.Calendar.Contains(word)))
            {
                continue;
            }

            var isKey = end < text.Length && text[end] == '=';
            var isReason = ReasonKey().IsMatch(text.AsSpan(0, token.Index).TrimEnd('"'));
            var isCued =
                _words.Count > 1
                && gap.Trim() is "" or ":"
                && Vocabulary.NameCues.Contains(before)
                && !Vocabulary.Things.Contains(word)
                && !Identifier().IsMatch(word);
            var isNamed = !isKey && !isReason && (gap == "=" || isCued) && !Vocabulary.HasMeaning(word);
            if (!isNamed && !IsValue(word))
            {
                _words.Add(new(word, gap.AsSpan().ContainsAny(":[("), isReason));
                continue;
            }

            // What only led up to the value goes with it: the day before a date, and the "and" in a list.
            while (
                _words is [.., var last]
                && (
                    last.Text == Mask
                    || Vocabulary.Calendar.Contains(last.Text)
                    || (last.Text is "and" or "or" && _words is [.., { Text: Mask }, _])
                )
            )
            {
                _words.RemoveAt(_words.Count - 1);
            }

            _words.Add(new(Mask, false));
        }
    }

    private bool MayVary(int place) =>
        _words[place] is { Text: not Mask and var word, IsReason: false }
        && !Identifier().IsMatch(word)
        && (
            IsCued(place)
                ? !Vocabulary.IsCommon(word)
                : !Vocabulary.HasMeaning(word) && !Vocabulary.BeforeVerbs.Contains(At(place - 1))
        );

    private bool IsCued(int place) =>
        Vocabulary.WeakCues.Contains(At(place - 1))
        || Vocabulary.NameCues.Contains(At(place - 1))
        || IsDestination(place);

    private bool IsDestination(int place) => At(place - 1) == "to" && Vocabulary.Journeys.Contains(At(place - 2));

    private int EvidenceAt(int place, int otherWords) =>
        otherWords < 2 || Vocabulary.HasMeaning(At(place)) ? 0
        : _words[place].IsIntroduced ? 4
        : Vocabulary.Things.Contains(At(place)) ? 0
        : IsCued(place) ? 3
        : 6;

    private string At(int place) => place < 0 ? "" : _words[place].Text;

    private string Join(Func<int, bool> isMasked)
    {
        var words = _words.Select((word, place) => isMasked(place) ? Mask : word.Text).ToList();
        return string.Join(' ', words.Where((word, place) => word != Mask || place == 0 || words[place - 1] != Mask));
    }

    private readonly record struct Word(string Text, bool IsIntroduced, bool IsReason = false);
}
