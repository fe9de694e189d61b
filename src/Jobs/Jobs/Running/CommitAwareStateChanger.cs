using Hangfire.States;

namespace Tandem.Jobs;

/// <summary>Turns the success of a handler whose unit of work could not commit into a failed attempt.</summary>
internal sealed class CommitAwareStateChanger(IBackgroundJobStateChanger inner) : IBackgroundJobStateChanger
{
    public IState ChangeState(StateChangeContext context)
    {
        if (context is not { NewState: SucceededState, Connection: JobConnection { Claim.WorkFailure: { } failure } })
        {
            return inner.ChangeState(context);
        }

        var failed = new FailedState(failure) { Reason = "Its unit of work did not commit" };
        return inner.ChangeState(
            new StateChangeContext(
                context.Storage,
                context.Connection,
                context.BackgroundJobId,
                failed,
                ProcessingState.StateName
            )
        );
    }
}
