using System.Text.Json;
using System.Text.Json.Serialization;

namespace Tandem.Jobs;

/// <summary>
/// A poll as requests and settings give it, and as it is stored. One that calls the app's code has neither
/// <see cref="Http"/> nor <see cref="Sql"/>.
/// </summary>
internal sealed record PollDefinition(TimeSpan Interval) : ISelfChecking
{
    public static readonly TimeSpan DefaultTimeout = TimeSpan.FromSeconds(30);

    private static readonly TimeSpan MinInterval = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan MaxInterval = TimeSpan.FromDays(366);
    private static readonly TimeSpan MinTimeout = TimeSpan.FromMilliseconds(1);
    private static readonly TimeSpan MaxTimeout = TimeSpan.FromHours(1);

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
        var defaults = new RetryStrategy
        {
            Delay = Interval < TimeSpan.FromSeconds(2) ? Interval / 2 : TimeSpan.FromSeconds(1),
            MaxDelay = TimeSpan.FromSeconds(30),
            MaxAttempts = StopOnError ? 1 : 3,
        };
        return Retry?.ApplyTo(defaults) ?? defaults;
    }

    /// <summary>The definition as it is stored, with its secrets sealed.</summary>
    /// <param name="id">The poll's id.</param>
    /// <param name="code">The id of the declaration that it comes from, if any.</param>
    /// <param name="vault">Seals its secrets.</param>
    /// <param name="stored">The definition that this one replaces, if any.</param>
    public NewPoll ToRow(string id, string? code, SecretVault vault, StoredPoll? stored)
    {
        var (masked, sealedDefinition) = vault.Seal(TandemJson.Write(this));
        var source = stored is not null && HasSameSourceAs(stored, vault) ? stored.Source : NewSourceId();
        return new NewPoll(id, code, masked, sealedDefinition, source, Interval, Enabled);
    }

    public void Check(FieldErrors errors)
    {
        errors.Add("interval", Durations.FindRangeError(Interval, MinInterval, MaxInterval));
        errors.Add("timeout", Durations.FindRangeError(Timeout, MinTimeout, MaxTimeout));
        if (Event is not null)
        {
            errors.Add("event", Names.FindNameError(Event));
        }
    }

    private string SourceJson() => TandemJson.Write(new { Http, Sql });

    // Secrets are compared too: two URLs that look alike once masked can still give different answers.
    private bool HasSameSourceAs(StoredPoll stored, SecretVault vault)
    {
        var json = vault.TryOpen(new SealedJson(stored.Definition, stored.SealedDefinition));
        return json is not null && TandemJson.Read<PollDefinition>(json).SourceJson() == SourceJson();
    }

    // A source with a credential in it gets a random id, since its hash would help to guess that credential.
    private string NewSourceId()
    {
        var json = SourceJson();
        var hasSecrets = Redactor.RedactJson(json) != json;
        return hasSecrets ? Guid.NewGuid().ToString("N") : Hashes.ShortSha256(json);
    }
}
