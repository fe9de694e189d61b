namespace Tandem.Jobs;

// The query of an SQL poll. Select is a path into the array of its rows.
internal sealed record SqlSource(string Query, string? Select = null) : ISelfChecking
{
    public void Check(FieldErrors errors) => errors.Add("select", Selection.FindError(Select));
}
