using Microsoft.Extensions.Options;

namespace Tandem.Host;

internal static class ValuesFeature
{
    public static IServiceCollection AddValues(this IServiceCollection services) => services.AddSingleton(Create);

    // Of the app's own JSON options only the converters count, so that its naming policy changes no stored format.
    private static ValueJson Create(IServiceProvider services)
    {
        var given = services.GetServices<JsonConverterRegistration>().Select(registration => registration.Converter);
        var routes = services.GetRequiredService<IOptions<Microsoft.AspNetCore.Http.Json.JsonOptions>>().Value;
        var controllers = services.GetRequiredService<IOptions<Microsoft.AspNetCore.Mvc.JsonOptions>>().Value;
        return new(
            [.. given],
            [.. routes.SerializerOptions.Converters, .. controllers.JsonSerializerOptions.Converters]
        );
    }
}
