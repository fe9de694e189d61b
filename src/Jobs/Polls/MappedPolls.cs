namespace Tandem.Jobs;

/// <summary>The polls that the app has mapped, which it does after its services have been built.</summary>
internal sealed class MappedPolls
{
    private readonly List<PollBuilder> _polls = [];
    private bool _isClosed;

    public PollBuilder Add(PollBuilder poll)
    {
        _polls.Add(
            _isClosed
                ? throw new InvalidOperationException(
                    $"The poll '{poll.Id}' is mapped too late. Map it before the app starts."
                )
                : poll
        );
        return poll;
    }

    public IReadOnlyList<PollBuilder> Close()
    {
        _isClosed = true;
        return _polls;
    }
}
