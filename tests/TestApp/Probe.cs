using System.ComponentModel.DataAnnotations;

namespace TestApp;

/// <summary>Does what its arguments say, in the order in which they are declared.</summary>
[Job("probe", OpenToRest = true)]
public sealed record Probe
{
    public bool KillProcess { get; init; }

    public string? Sql { get; init; }

    /// <summary>
    /// The value of <c>@number</c> in <see cref="Sql"/>. It is a parameter because Dapper compiles and keeps code for
    /// each different SQL text, which a soak test would show as a leak.
    /// </summary>
    public long? Number { get; init; }

    public string? Publish { get; init; }

    public Probe? FollowUp { get; init; }

    [Range(0, 100)]
    public double? Progress { get; init; }

    /// <summary>A URL to call and wait for, by which a test sees the job run and decides when it ends.</summary>
    public string? Call { get; init; }

    /// <summary>How many attempts throw.</summary>
    public int Failures { get; init; }

    public string FailWith { get; init; } = "The probe failed";

    /// <summary>A secret for tests of masking. The result gives only its length.</summary>
    public string? Password { get; init; }
}
