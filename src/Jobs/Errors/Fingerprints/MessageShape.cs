using System.Text.RegularExpressions;

namespace Tandem.Jobs;

/// <summary>
/// A message's words, without its punctuation and with each run of values as one mask. The shape of
/// <c>Order 17 not found: 'abc'</c> is <c>Order * not found *</c>.
/// </summary>
/// <remarks>
/// Shapes and slots go into stored fingerprints, so any change to a result needs a new version of those.
/// </remarks>
internal sealed partial class MessageShape
{
    private const string Mask = "*";

    // Takes the place of a quotation or a list before the words are read. As a number, it is then masked.
    private const string ValueStandIn = " 0 ";

    private const int MaxMessageLength = 1000;
    private const int MaxSlots = 12;
    private const int MinSentenceWords = 3;
    private const int MinHexIdLength = 8;

    // With fewer words around a slot, unrelated messages would look alike.
    private const int MinWordsBesideSlot = 2;

    // A slot's required evidence. The more its place looks like a name's, the fewer different words are needed.
    private const int NoEvidence = 0;
    private const int EvidenceAfterCue = 3;
    private const int EvidenceAfterPunctuation = 4;
    private const int EvidenceWithoutCue = 6;

    private readonly List<Word> _words = [];

    public MessageShape(string message)
    {
        var text = Truncate(message);
        ReadWords(ReplaceLists(ReplaceQuotations(text)));

        // JSON, or a message that is quoted whole, has its meaning inside the quotes.
        if (_words.TrueForAll(word => word.Text == Mask))
        {
            _words.Clear();
            ReadWords(text);
        }
    }

    public override string ToString() => Join(isMasked: _ => false);

    /// <summary>The shape with every word masked that may be a value.</summary>
    public string FixedWords() => Join(isMasked: index => index > 0 && MayVary(index));

    /// <summary>
    /// The places of the words that may be values, which only a comparison with other messages can tell.
    /// </summary>
    public List<Slot> Slots()
    {
        var wordsBesideSlot = _words.Count(word => word.Text != Mask) - 1;
        var candidates = Enumerable
            .Range(0, _words.Count)
            .Where(MayVary)
            .Select(index => new Candidate(index, RequiredEvidenceAt(index, wordsBesideSlot)))
            .OrderByDescending(candidate => candidate.IsLikelyName)
            .Take(MaxSlots)
            .ToList();
        var slots = candidates.ConvertAll(candidate => new Slot(
            Join(isMasked: index => index == candidate.Index),
            candidate.RequiredEvidence
        ));

        // Several names may vary at once, as in "from alice via relay", so one more slot masks them all.
        var likelyNames = candidates.Where(candidate => candidate.IsLikelyName).Select(name => name.Index).ToList();
        if (likelyNames.Count > 1)
        {
            slots.Add(new Slot(Join(isMasked: likelyNames.Contains), EvidenceAfterCue));
        }

        return slots;
    }

    // Cuts between words if it can.
    private static string Truncate(string message)
    {
        if (message.Length <= MaxMessageLength)
        {
            return message;
        }

        var lastSpace = message.LastIndexOf(' ', MaxMessageLength);
        return lastSpace > 0 ? message[..lastSpace] : message[..MaxMessageLength];
    }

    // A quotation is a value, unless it is a message of its own.
    private static string ReplaceQuotations(string text)
    {
        return Quotation().Replace(text, quotation => IsMessage(quotation) ? quotation.Value : ValueStandIn);

        bool IsMessage(Match quotation) =>
            IsSentence(quotation.Value) || ReasonKey().IsMatch(text.AsSpan(0, quotation.Index));
    }

    // A list is one value whatever its length, unless its commas only join the parts of a sentence.
    private static string ReplaceLists(string text) =>
        WordList().Replace(text, list => IsClause(list.Value) ? list.Value : ValueStandIn);

    private static bool IsSentence(string quotation)
    {
        var words = quotation[1..^1].Split(' ');
        return words.Length >= MinSentenceWords
            && words.Any(word => IsProse(word) && !Vocabulary.Fillers.Contains(word));
    }

    // At least half of its items end in prose. Nouns such as "description" are more likely the names of fields.
    private static bool IsClause(string list)
    {
        var lastWords = list.Split(',', StringSplitOptions.TrimEntries).SelectArray(item => item.Split(' ')[^1]);
        var proseWords = lastWords.Count(word => IsProse(word) && !word.EndsWith("ion", StringComparison.Ordinal));
        return 2 * proseWords >= lastWords.Length;
    }

    private static bool IsProse(string word) =>
        word.Length > 0 && char.IsAsciiLetterLower(word[0]) && Vocabulary.HasMeaning(word);

    // Anything with a digit, a path, an email address, an IPv6 address, a hexadecimal id or a host.
    private static bool LooksLikeValue(ReadOnlySpan<char> word) =>
        word.ContainsAnyInRange('0', '9')
        || word.ContainsAny(@"/\@")
        || (word.Contains("::", StringComparison.Ordinal) && Hex().IsMatch(word))
        || (word.Length >= MinHexIdLength && Hex().IsMatch(word))
        || Host().IsMatch(word);

    // ECONNRESET, NOT_FOUND and NullPointer are the code's own words, unlike a random mix of cases.
    [GeneratedRegex(@"^(?:E[A-Z]{3,}|[A-Z]+(?:_[A-Z]+)+|(?:[A-Z][a-z]{2,}){2,}|\w+(?:\.\w+)+)\z")]
    private static partial Regex Identifier();

    // The end of a text after which comes what went wrong, such as reason= or "error":.
    [GeneratedRegex(
        @"(?:\b(?:msg|message|error|err|reason|code|cause)=|""(?:msg|message|error|err|reason|code|cause)"": ?)\z",
        RegexOptions.RightToLeft
    )]
    private static partial Regex ReasonKey();

    [GeneratedRegex("""(?<!\w)(?:'[^'\n]*'|"[^"\n]*"|`[^`'\n]*[`']|[“„][^“”\n]*[“”]|‘[^’\n]*’|«[^»\n]*»)(?!\w)""")]
    private static partial Regex Quotation();

    [GeneratedRegex(
        // Two or more words after a colon or a bracket, up to a closing bracket, a semicolon or the end.
        @"(?<=[:\[({] ?)[\w.-]+(?:, ?[\w.-]+)+(?:,? (?:and|or) [\w.-]+)?(?= ?(?:$|[\])};]))"
            // Three or more anywhere.
            + @"|(?<![\w.-])[\w.-]+(?:, ?[\w.-]+){2,}(?:,? (?:and|or) [\w.-]+)?"
    )]
    private static partial Regex WordList();

    [GeneratedRegex(
        // A path or a URL.
        @"[^\s=(\[,;\p{Lo}]*[/\\]\S*"
            // A hardware or IPv6 address.
            + @"|(?:[0-9a-fA-F]{0,4}:){2,}[0-9a-fA-F]{1,4}\b"
            // A host with its port.
            + @"|[a-z][\w.-]*:[0-9]{2,5}\b"
            // Text in a script without spaces.
            + @"|\p{Lo}+"
            // Any other word. It may have punctuation inside, but not at its ends.
            + @"|[\w-[\p{Lo}]](?:[\w.@$#+~%*\--[\p{Lo}]]*[\w-[\p{Lo}]])?"
    )]
    private static partial Regex Token();

    [GeneratedRegex(@"^[0-9a-fA-F:-]+\z")]
    private static partial Regex Hex();

    [GeneratedRegex(@"^(?:[\w-]+\.)+[a-z]{2,}\z")]
    private static partial Regex Host();

    private void ReadWords(string text)
    {
        var end = 0;
        foreach (var token in Token().EnumerateMatches(text))
        {
            var gap = text[end..token.Index];
            var word = text.Substring(token.Index, token.Length);
            end = token.Index + token.Length;
            if (ContinuesValue(word))
            {
                continue;
            }

            var isKey = end < text.Length && text[end] == '=';
            var isReason = ReasonKey().IsMatch(text.AsSpan(0, token.Index).TrimEnd('"'));
            var isInPlaceOfName = gap == "=" || FollowsNameCue(word, gap);
            var isName = isInPlaceOfName && !isKey && !isReason && !Vocabulary.HasMeaning(word);
            if (isName || LooksLikeValue(word))
            {
                AddMask();
            }
            else
            {
                _words.Add(new Word(word, FollowsPunctuation: gap.AsSpan().ContainsAny(":[("), isReason));
            }
        }
    }

    // The unit after a number, or the month after a day.
    private bool ContinuesValue(string word) =>
        TextAt(_words.Count - 1) == Mask && (Vocabulary.Units.Contains(word) || Vocabulary.Calendar.Contains(word));

    // As "alice" in "Unknown user alice". A cue that opens the message is its subject, and announces no name.
    private bool FollowsNameCue(string word, string gap) =>
        _words.Count > 1
        && (gap.Trim() is "" or ":")
        && Vocabulary.NameCues.Contains(_words[^1].Text)
        && !Vocabulary.CommonNouns.Contains(word)
        && !Identifier().IsMatch(word);

    private void AddMask()
    {
        while (LastWordJoinsNextValue())
        {
            _words.RemoveAt(_words.Count - 1);
        }

        _words.Add(new Word(Mask, FollowsPunctuation: false, IsReason: false));
    }

    // Another value, the weekday before a date, or the "and" between two values.
    private bool LastWordJoinsNextValue()
    {
        if (_words.Count == 0)
        {
            return false;
        }

        var last = _words[^1].Text;
        var isConjunctionAfterValue = (last is "and" or "or") && TextAt(_words.Count - 2) == Mask;
        return last == Mask || Vocabulary.Calendar.Contains(last) || isConjunctionAfterValue;
    }

    private bool MayVary(int index)
    {
        var word = _words[index];
        if (word.Text == Mask || word.IsReason || Identifier().IsMatch(word.Text))
        {
            return false;
        }

        if (IsCued(index))
        {
            return !Vocabulary.IsCommon(word.Text);
        }

        return !Vocabulary.HasMeaning(word.Text) && !Vocabulary.VerbCues.Contains(TextAt(index - 1));
    }

    // Whether the words before this place suggest that a name stands in it.
    private bool IsCued(int index)
    {
        var previous = TextAt(index - 1);
        var isDestination = previous == "to" && Vocabulary.DestinationCues.Contains(TextAt(index - 2));
        return Vocabulary.WeakCues.Contains(previous) || Vocabulary.NameCues.Contains(previous) || isDestination;
    }

    private int RequiredEvidenceAt(int index, int wordsBesideSlot)
    {
        var word = _words[index];
        if (wordsBesideSlot < MinWordsBesideSlot || Vocabulary.HasMeaning(word.Text))
        {
            return NoEvidence;
        }

        if (word.FollowsPunctuation)
        {
            return EvidenceAfterPunctuation;
        }

        if (Vocabulary.CommonNouns.Contains(word.Text))
        {
            return NoEvidence;
        }

        return IsCued(index) ? EvidenceAfterCue : EvidenceWithoutCue;
    }

    private string TextAt(int index) => index < 0 ? "" : _words[index].Text;

    // Masks that follow each other become one.
    private string Join(Func<int, bool> isMasked)
    {
        var words = _words.Select((word, index) => isMasked(index) ? Mask : word.Text).ToList();
        return string.Join(' ', words.Where((word, index) => word != Mask || index == 0 || words[index - 1] != Mask));
    }

    /// <param name="Text">The word, or the mask.</param>
    /// <param name="FollowsPunctuation">A colon or an opening bracket stands before it.</param>
    /// <param name="IsReason">It follows a key such as <c>reason=</c>, so it says what went wrong.</param>
    private readonly record struct Word(string Text, bool FollowsPunctuation, bool IsReason);

    private readonly record struct Candidate(int Index, int RequiredEvidence)
    {
        public bool IsLikelyName => RequiredEvidence is EvidenceAfterCue or EvidenceAfterPunctuation;
    }
}
