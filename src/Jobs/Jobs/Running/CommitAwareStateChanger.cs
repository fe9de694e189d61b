using Hangfire.States;

namespace Tandem.Jobs;

/// <summary>Turns the success of a handler whose unit of work could not commit into a failed attempt.</summary>
/// <remarks>Hangfire's worker repeats a state change that threw, so this sees the success again after its commit failed.</remarks>
internal sealed class CommitAwareStateChanger(IBackgroundJobStateChanger inner) : IBackgroundJobStateChanger
{
    public IState ChangeState(StateChangeContext context)
    {
        var commitFailure = (context.Connection as JobConnection)?.Claim?.WorkFailure;
        if (context.NewState is not SucceededState || commitFailure is null)
        {
            return inner.ChangeState(context);
        }

        var failed = new FailedState(commitFailure) { Reason = "Its unit of work did not commit" };
        var changeToFailed = new StateChangeContext(
            context.Storage,
            context.Connection,
            context.BackgroundJobId,
            failed,
            ProcessingState.StateName
        );
        return inner.ChangeState(changeToFailed);
    }
}
