using System.Text.Json;

namespace Tandem.Jobs;

// An event to publish: the arguments of the built-in job, and the body of POST /api/events.
[Job(Kind, OpenToRest = true)]
internal sealed record EventJob(string Name, JsonElement? Data = null) : ISelfChecking
{
    public const string Kind = "event";

    public void Check(FieldErrors errors) => errors.Add("name", Names.FindNameError(Name));
}
