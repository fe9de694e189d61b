namespace Tandem.Data;

/// <summary>A secret's name in a text, with what stands around it.</summary>
internal readonly ref struct SecretLabel
{
    /// <summary>All the text before the name.</summary>
    public ReadOnlySpan<char> Before { get; init; }

    public ReadOnlySpan<char> Name { get; init; }

    /// <summary>
    /// What stands between the name and the value, such as <c>=</c> or <c>":</c>. A command's option has none.
    /// </summary>
    public ReadOnlySpan<char> Separator { get; init; }

    /// <summary>The secret is one that a person chooses, so it may be any word.</summary>
    public bool IsPassword { get; init; }

    /// <summary>A program wrote it. After a colon or a space, a sentence may follow just as well as a value.</summary>
    public bool IsAssignment => Separator.Contains('=');

    public bool IsOption => Separator.IsEmpty;

    public bool IsQueryParameter => Before is [.., '?' or '&'] && IsAssignment;

    public bool StartsLine => Before.TrimEnd(" \t") is [] or [.., '\n'];

    /// <summary>The word before the name, if a single space stands between them.</summary>
    public ReadOnlySpan<char> PreviousWord
    {
        get
        {
            if (!Before.EndsWith(' '))
            {
                return [];
            }

            var end = Before.Length - 1;
            var start = end;
            while (start > 0 && char.IsAsciiLetter(Before[start - 1]))
            {
                start--;
            }

            return Before[start..end];
        }
    }
}
