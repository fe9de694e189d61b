using System.Text.Json;

namespace Tandem.Jobs;

[Job(Kind, OpenToRest = true)]
internal sealed record EventJob(string Name, JsonElement? Data = null) : ISelfChecking
{
    public const string Kind = "event";

    public void Check(FieldErrors errors) => errors.Add("name", Names.Problem(Name));
}
