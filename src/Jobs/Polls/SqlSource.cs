namespace Tandem.Jobs;

internal sealed record SqlSource(string Query, string? Select = null) : ISelfChecking
{
    public void Check(FieldErrors errors) => errors.Add("select", DocumentPath.Problem(Select));
}
