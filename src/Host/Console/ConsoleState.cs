namespace Tandem.Host;

/// <summary>What an operator is looking at. The data itself is read each time the view is drawn.</summary>
/// <param name="Search">The text in the search box.</param>
/// <param name="Filter">The page's own choice, such as a status or a sample.</param>
/// <param name="Subject">The one thing that a detail page shows, such as a document's key.</param>
/// <param name="After">The list's cursor.</param>
/// <param name="AfterIn">The <see cref="ListKey"/> of the list that the cursor came from.</param>
internal sealed record ConsoleState(
    [Bindable] string Search = "",
    [Bindable] string Filter = "",
    string Subject = "",
    string? After = null,
    string AfterIn = ""
)
{
    private const int PageSize = 50;

    internal string ListKey => $"{Filter} {Search}";

    // A cursor means nothing in another list, so a new search or filter starts from the first page.
    internal PageRequest Page => new(PageSize, AfterIn == ListKey ? After : null);

    /// <summary>The search text in a form that can go into a query, or null if there is none.</summary>
    internal string? SearchTerm => QueryParameters.TrimOrNull(StorableText.Sanitize(Search));
}
