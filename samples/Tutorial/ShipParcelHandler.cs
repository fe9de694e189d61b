using Tandem.Host;
using Tandem.Jobs;

namespace Shop;

public class ShipParcelHandler(IState state) : IJobHandler<ShipParcel>
{
    public async Task HandleAsync(ShipParcel args, JobContext job, CancellationToken cancellationToken)
    {
        await state.ApplyAsync("shipped", StateAction.Increment, args.Product);

        // Stands in for a call to a carrier that fails the first time.
        if (job.Attempt == 1)
        {
            throw new HttpRequestException("The carrier did not answer.");
        }
    }
}
