namespace Tandem.Tests;

/// <summary>The guarantees that the <see cref="Audit"/> checks.</summary>
internal enum Promise
{
    /// <summary>The parts of a unit of work are stored together, once, or not at all.</summary>
    OneCommit,

    /// <summary>What was acknowledged is kept, and every job finishes.</summary>
    Durable,

    /// <summary>A poll or a schedule runs once per tick, however many nodes there are.</summary>
    OncePerCluster,

    /// <summary>A subscriber that resumes from its cursor sees every event, in order.</summary>
    NoSilentGap,

    /// <summary>The error inbox counts every report and every failed attempt.</summary>
    NoSilentFailure,
}
