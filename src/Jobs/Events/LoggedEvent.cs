using System.Text.Json;

namespace Tandem.Jobs;

/// <summary>
/// An event as the log holds it. A job that a subscription starts gets one in its argument <c>event</c>.
/// </summary>
/// <param name="Id">Its id. Ids are unique, but do not tell the order.</param>
/// <param name="Name">Its name.</param>
/// <param name="Data">Its data.</param>
/// <param name="OccurredAt">When it was published.</param>
public sealed record LoggedEvent(string Id, string Name, JsonElement Data, DateTimeOffset OccurredAt)
{
    internal static LoggedEvent From(LogEntry entry) =>
        new(Numbers.Format(entry.Id), entry.Name, TandemJson.ParseElement(entry.Data!), entry.OccurredAt);
}
