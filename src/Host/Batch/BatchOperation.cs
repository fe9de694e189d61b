namespace Tandem.Host;

// One step of a batch. Exactly one of its members is given.
internal sealed record BatchOperation(
    StateOperation? State = null,
    EventJob? Event = null,
    JobRequest? Job = null,
    ActionOperation? Action = null
);
