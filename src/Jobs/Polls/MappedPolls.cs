namespace Tandem.Jobs;

/// <summary>The polls that the app has mapped, which it does after its services have been built.</summary>
internal sealed class MappedPolls
{
    private readonly List<PollBuilder> _polls = [];
    private bool _isClosed;

    public PollBuilder Add(PollBuilder poll)
    {
        if (_isClosed)
        {
            throw new InvalidOperationException(
                $"The poll '{poll.Id}' is mapped too late. Map it before the app starts."
            );
        }

        _polls.Add(poll);
        return poll;
    }

    /// <summary>Returns the polls, and refuses any that is mapped from now on.</summary>
    public IReadOnlyList<PollBuilder> Close()
    {
        _isClosed = true;
        return _polls;
    }
}
