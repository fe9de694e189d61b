namespace Tandem.Host;

/// <summary>What a <see cref="Sweep"/> does to each job. Routes and stored jobs have these words.</summary>
internal enum SweepAction
{
    Retry,
    Cancel,
    Delete,
}
