using Dapper;
using Microsoft.AspNetCore.Authorization;
using Tandem.Data;
using Tandem.Host;
using Tandem.Jobs;

namespace Shop;

[Component("till", Shared = true, View = typeof(TillView))]
[AllowAnonymous]
public class Till(UnitOfWork work, IJobs jobs) : Component<TillState>
{
    [Action]
    public async Task<TillState> Buy()
    {
        var connection = await work.GetConnectionAsync();
        var updatedRows = await connection.ExecuteAsync(
            "UPDATE products SET stock = stock - 1 WHERE name = 'tea' AND stock > 0"
        );
        if (updatedRows == 0)
        {
            throw new TandemException(ErrorCodes.Conflict, "The tea is sold out.");
        }

        jobs.Enqueue(new ShipParcel("tea"));
        return new TillState(State.Sold + 1);
    }
}
