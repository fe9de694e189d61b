namespace Tandem.Jobs;

/// <summary>Seals the secrets in what is stored.</summary>
internal static class SecretsFeature
{
    public static void AddSecrets(this IServiceCollection services)
    {
        services.AddSingleton<SecretVault>();
    }
}
