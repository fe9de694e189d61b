namespace Tandem.Host;

/// <summary>What an operator is looking at. The data itself is read each time the view is drawn.</summary>
internal sealed record ConsoleState(
    [Bindable] string Search = "",
    [Bindable] string Filter = "",
    string Subject = "",
    string? After = null,
    string AfterIn = ""
)
{
    internal string List => $"{Filter} {Search}";

    // A cursor belongs to the list that it came from.
    internal PageRequest Page => new(50, AfterIn == List ? After : null);

    internal string? Searched => Query.Text(StorableText.Clean(Search));
}
