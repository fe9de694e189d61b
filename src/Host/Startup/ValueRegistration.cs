using System.Text.Json.Serialization;
using Microsoft.Extensions.Options;

namespace Tandem.Host;

/// <summary>A converter that the app gave to Tandem.</summary>
internal sealed record JsonConverterRegistration(JsonConverter Converter);

internal static class ValueRegistration
{
    public static IServiceCollection AddValues(this IServiceCollection services) => services.AddSingleton(Create);

    // Of the app's own JSON options only the converters count, so that its naming policy changes no stored format.
    private static ValueJson Create(IServiceProvider services)
    {
        var given = services.GetServices<JsonConverterRegistration>().Select(registration => registration.Converter);
        var routes = services.GetRequiredService<IOptions<Microsoft.AspNetCore.Http.Json.JsonOptions>>().Value;
        var controllers = services.GetRequiredService<IOptions<Microsoft.AspNetCore.Mvc.JsonOptions>>().Value;
        return new([.. given], [.. routes.SerializerOptions.Converters, .. controllers.JsonSerializerOptions.Converters]);
    }
}
