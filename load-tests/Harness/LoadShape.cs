namespace Tandem.LoadTests;

/// <summary>How steps are started. Give either <paramref name="Clients"/> or <paramref name="PerSecond"/>.</summary>
/// <param name="Duration">For how long new steps are started.</param>
/// <param name="Clients">So many clients each start a step when their last one has ended.</param>
/// <param name="PerSecond">So many steps start each second, whether or not the earlier ones have ended.</param>
internal sealed record LoadShape(TimeSpan Duration, int Clients = 0, double PerSecond = 0)
{
    public bool HasClients => Clients > 0;
}
