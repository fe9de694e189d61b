using System.Text.Json;
using System.Text.Json.Serialization;

namespace Tandem.Jobs;

/// <summary>A poll as requests and settings give it, and as it is stored. One that calls the app's code has neither <see cref="Http"/> nor <see cref="Sql"/>.</summary>
internal sealed record PollDefinition(TimeSpan Interval) : ISelfChecking
{
    public static readonly TimeSpan UsualTimeout = TimeSpan.FromSeconds(30);

    public HttpSource? Http { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public SqlSource? Sql { get; init; }

    public TimeSpan? Timeout { get; init; }

    public RetryOverrides? Retry { get; init; }

    /// <summary>The name of an event to publish when the value changes.</summary>
    public string? Event { get; init; }

    public bool StopOnError { get; init; }

    public bool Enabled { get; init; } = true;

    /// <summary>A binding's, by parameter name.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public JsonElement? Arguments { get; init; }

    public RetryStrategy GetStrategy()
    {
        var basis = new RetryStrategy
        {
            Delay = Interval < TimeSpan.FromSeconds(2) ? Interval / 2 : TimeSpan.FromSeconds(1),
            MaxDelay = TimeSpan.FromSeconds(30),
            MaxAttempts = StopOnError ? 1 : 3,
        };
        return Retry?.ApplyTo(basis) ?? basis;
    }

    /// <param name="id">The poll's.</param>
    /// <param name="code">The declaration that it comes from, if any.</param>
    /// <param name="vault">Seals its secrets.</param>
    /// <param name="stored">The definition that this one replaces.</param>
    public NewPoll ToRow(string id, string? code, SecretVault vault, StoredPoll? stored)
    {
        var (visible, sealedDefinition) = vault.Seal(TandemJson.Write(this));
        var source = stored is not null && HasSameSourceAs(stored, vault) ? stored.Source : NewSourceId();
        return new NewPoll(id, code, visible, sealedDefinition, source, Interval, Enabled);
    }

    public void Check(FieldErrors errors)
    {
        errors.Add(
            "interval",
            Durations.RangeProblem(Interval, TimeSpan.FromMilliseconds(100), TimeSpan.FromDays(366))
        );
        errors.Add("timeout", Durations.RangeProblem(Timeout, TimeSpan.FromMilliseconds(1), TimeSpan.FromHours(1)));
        errors.Add("event", Event is null ? null : Names.Problem(Event));
    }

    private string SourceJson() => TandemJson.Write(new { Http, Sql });

    // True values are compared: two URLs that look alike once masked can still give different answers.
    private bool HasSameSourceAs(StoredPoll stored, SecretVault vault) =>
        vault.TryOpen(new SealedJson(stored.Definition, stored.SealedDefinition)) is { } json
        && TandemJson.Read<PollDefinition>(json).SourceJson() == SourceJson();

    // A hash of a source with a credential in it would help to guess that credential.
    private string NewSourceId()
    {
        var json = SourceJson();
        return Redactor.RedactJson(json) == json ? Hashes.Short(json) : Guid.NewGuid().ToString("N");
    }
}
