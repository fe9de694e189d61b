using Hangfire.Server;

namespace Tandem.Jobs;

/// <summary>A process that another feature adds to Hangfire's server, beside the workers.</summary>
internal sealed record ExtraServerProcess(IBackgroundProcessDispatcherBuilder Builder);
