using MailKit.Security;

namespace Tandem.Jobs;

/// <summary>The settings under <c>Tandem:Errors:Alerts:Email</c>.</summary>
internal sealed record MailSettings(string Host, string From, IReadOnlyList<string> To)
{
    public int Port { get; init; } = 587;

    public SecureSocketOptions Security { get; init; } = SecureSocketOptions.StartTls;

    public string? User { get; init; }

    public string? Password { get; init; }
}
