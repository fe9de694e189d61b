using Tandem.Host;

public static class CartPolls
{
    public static void MapCartPolls(this WebApplication app)
    {
        // IState is a service, so user is the only argument.
        app.MapPoll("my-cart", (IState state, string user) => state.GetAsync<int>($"cart.{user}", "count"))
            .Every("1s");
        app.MapGet("/my-cart", RedirectToPollAsync).WithTandem();
    }

    private static async Task<IResult> RedirectToPollAsync(IPolls polls)
    {
        var binding = await polls.BindToUserAsync("my-cart");
        return Results.Redirect(binding.Url);
    }
}
