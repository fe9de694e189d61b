namespace Tandem.Host;

internal sealed record BatchOperation(
    StateOperation? State = null,
    EventJob? Event = null,
    JobRequest? Job = null,
    ActionOperation? Action = null
);
