using Microsoft.Extensions.Options;
using HttpJsonOptions = Microsoft.AspNetCore.Http.Json.JsonOptions;
using MvcJsonOptions = Microsoft.AspNetCore.Mvc.JsonOptions;

namespace Tandem.Host;

/// <summary>Stores the app's C# values as JSON, with the app's converters.</summary>
internal static class ValuesFeature
{
    public static IServiceCollection AddValues(this IServiceCollection services) => services.AddSingleton(Create);

    // Of the app's own JSON options only the converters count, so that its naming policy changes no stored format.
    private static ValueJson Create(IServiceProvider services)
    {
        var registered = services
            .GetServices<JsonConverterRegistration>()
            .Select(registration => registration.Converter);
        var routes = services.GetRequiredService<IOptions<HttpJsonOptions>>().Value;
        var controllers = services.GetRequiredService<IOptions<MvcJsonOptions>>().Value;
        return new ValueJson(
            [.. registered],
            [.. routes.SerializerOptions.Converters, .. controllers.JsonSerializerOptions.Converters]
        );
    }
}
