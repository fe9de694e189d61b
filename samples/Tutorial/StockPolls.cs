using Dapper;
using Tandem.Data;
using Tandem.Jobs;

namespace Shop;

public class StockPolls(UnitOfWork work)
{
    [Poll("1s", Name = "stock")]
    public async Task<long> CountStockAsync()
    {
        var connection = await work.GetConnectionAsync();
        return await connection.ExecuteScalarAsync<long>("SELECT sum(stock) FROM products");
    }
}
